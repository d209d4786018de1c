// What web/bundle.ts supplies.

declare const ENGINE_SCRIPT: string;
declare const RUN_SCRIPT: string;
declare const CLASSROOM_SCRIPT: string;
declare const EXCHANGE_SCRIPT: string;

declare const EMBED_STYLE: string;
/** The names of the files that embed.js imports. */
declare const EMBED_PARTS: string;

declare module "app-wasm" {
  const path: string;
  export default path;
}

declare module "fast-wasm" {
  const path: string;
  export default path;
}

declare module "classroom-wasm" {
  const path: string;
  export default path;
}

declare module "exchange-wasm" {
  const path: string;
  export default path;
}

/** In the npm package: each module, gzipped and in Base64. */
declare module "packed-wasm" {
  const modules: Record<string, () => Promise<{ default: string }>>;
  export default modules;
}

declare module "app-bindings" {
  export default function init(options: { module_or_path: Promise<WebAssembly.Module> }): Promise<unknown>;
  export function mount(root: Element): void;
  export class Example {
    constructor(source: string, host: object);
    path(table: number): string | undefined;
    supply(path: string, bytes: Uint8Array): void;
    configure(shown: string, tab: string, isReadOnly: boolean): void;
    mount(root: Element): void;
    reset(): void;
    link(): string | undefined;
    save(): void;
    free(): void;
  }
  export class Exercise {
    constructor(root: Element, set: string, exercise: string, host: object);
    free(): void;
  }
}

declare module "worker-bindings" {
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export class Server {
    constructor(post: (response: Uint8Array<ArrayBuffer>) => void);
    receive(request: Uint8Array): void;
    work(): boolean;
    free(): void;
  }
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  /** The fast module alone has this. */
  export function run(job: unknown): Uint8Array<ArrayBuffer>;
}

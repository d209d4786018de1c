# Sourced by the other scripts. Each need_* function installs one tool if it is missing and puts it on PATH.
# A project's own download is tried first, then the package registries. Tools are kept outside the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
cache=${XDG_CACHE_HOME:-$HOME/.cache}
tools=$cache/deltarules
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
mdbook_version=0.5.4

say() { printf '\033[1m== %s\033[0m\n' "$*" >&2; }
fail() { echo "error: $*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

# The platform as release archives name it. $1 is the C library of the tool's archives for Linux: gnu or musl.
platform() {
  case "$(uname -s) $(uname -m)" in
    "Linux x86_64") echo "x86_64-unknown-linux-$1" ;;
    "Linux aarch64") echo "aarch64-unknown-linux-$1" ;;
    "Darwin x86_64") echo x86_64-apple-darwin ;;
    "Darwin arm64") echo aarch64-apple-darwin ;;
  esac
}

download() { curl --fail --silent --location --connect-timeout 10 "$1"; }

# Installs Debian packages, where the user may do so.
apt_install() {
  local as_root=()
  has apt-get || return
  if [ "$(id -u)" != 0 ]; then
    has sudo && { [ -t 0 ] || sudo -n true 2>/dev/null; } || return
    as_root=(sudo)
  fi
  say "Installing $*"
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Unpacks Debian packages, and those they need, for a user who may not install them.
apt_unpack() {
  local scratch package
  has apt-get || return
  say "Unpacking $*"
  scratch=$(mktemp -d)
  mkdir -p "$scratch"/{lists,archives}/partial "$tools/debian"
  local apt=(apt-get -qq -o "Dir::State::Lists=$scratch/lists" -o "Dir::Cache=$scratch" -o Debug::NoLocking=1)
  "${apt[@]}" update && "${apt[@]}" install --download-only --no-install-recommends "$@" >/dev/null || return
  for package in "$scratch"/archives/*.deb; do dpkg-deb --extract "$package" "$tools/debian" || return; done
  rm -r "$scratch"
}

# Puts what apt_unpack has unpacked within reach, after the system's own.
use_unpacked() {
  local root=$tools/debian triplet
  [ -d "$root" ] || return 0
  triplet=$(uname -m)-linux-gnu
  PATH=$PATH:$root/usr/bin:$root/usr/sbin:$(echo "$root"/usr/lib/postgresql/*/bin | tr ' ' :)
  export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$root/usr/lib/$triplet:$root/lib/$triplet
  export PYTHONPATH=${PYTHONPATH:+$PYTHONPATH:}$root/usr/lib/python3/dist-packages
}

# need_python_package NAME VERSION [MODULE]
need_python_package() {
  use_unpacked
  export PYTHONPATH=$tools/python${PYTHONPATH:+:$PYTHONPATH}
  python3 -c "import ${3:-$1}" 2>/dev/null && return
  python3 -m pip --version &>/dev/null || apt_install python3-pip || { apt_unpack python3-pip && use_unpacked; } ||
    fail "install Python 3 with pip"
  say "Installing $1 $2"
  python3 -m pip install --quiet --target "$tools/python" "$1==$2"
}

need_duckdb() {
  need_python_package duckdb 2.0.1
}

# The tests start PostgreSQL and MariaDB servers of their own.
need_databases() {
  need_duckdb
  has initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || apt_install postgresql ||
    { apt_unpack postgresql && use_unpacked; } || fail "install PostgreSQL, and put its initdb on PATH"
  has mariadb-install-db && has mariadb-dump || apt_install mariadb-server ||
    { apt_unpack mariadb-server && use_unpacked; } || fail "install MariaDB, and put its programs on PATH"
  need_sqlite
}

need_sqlite() {
  use_unpacked
  has sqlite3 || apt_install sqlite3 || { apt_unpack sqlite3 && use_unpacked; } || fail "install sqlite3"
}

need_rust() {
  has cargo || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
  has cc || apt_install build-essential || fail "Rust needs a C compiler to link with; install one"
  has cargo && return
  say "Installing Rust"
  download https://sh.rustup.rs | sh -s -- -y --no-modify-path || fail "install Rust: https://rustup.rs"
}

need_node() {
  PATH=$tools/node/bin:$PATH
  has npm && node -e 'process.exit(+(parseInt(process.versions.node) < 20))' && return
  local version=v22.20.0 system
  system=$(uname -sm | tr 'A-Z ' 'a-z-' | sed 's/x86_64/x64/; s/aarch64/arm64/')
  say "Installing Node.js $version"
  mkdir -p "$tools/node"
  download "https://nodejs.org/dist/$version/node-$version-$system.tar.gz" |
    tar -xz --strip-components=1 -C "$tools/node" || fail "install Node.js 20 or later: https://nodejs.org"
  hash -r
}

need_packages() {
  need_node
  PATH=$PWD/node_modules/.bin:$PATH
  cmp -s package-lock.json node_modules/.installed && return
  say "Installing npm packages"
  # npm does not retry a download that breaks off halfway. What it has fetched stays in its cache.
  npm ci --no-audit --no-fund || npm ci --no-audit --no-fund --prefer-offline
  cp package-lock.json node_modules/.installed
}

# find_binary NAME VERSION: puts our copy on PATH, and succeeds if that version is then at hand.
find_binary() {
  PATH=$tools/$1-$2/bin:$PATH
  hash -r
  [[ "$("$1" --version 2>/dev/null)" =~ ^$1\ v?$2($|\ ) ]]
}

# need_binary NAME VERSION URL COMPILE...: if the archive at URL is out of reach, the command COMPILE is run instead.
need_binary() {
  local name=$1 version=$2 url=$3 home=$tools/$1-$2 scratch
  find_binary "$name" "$version" && return
  say "Installing $name $version"
  scratch=$(mktemp -d)
  mkdir -p "$home/bin"
  if download "$url" | tar -xz -C "$scratch" 2>/dev/null; then
    find "$scratch" -type f -name "$name" -exec mv {} "$home/bin" \;
  fi
  rm -r "$scratch"
  find_binary "$name" "$version" || "${@:4}" --root "$home"
}

# `cargo install` with the settings that compile fastest. The tools still run fast enough.
compile_tool() {
  local setting settings=()
  for setting in debug=false debug-assertions=false overflow-checks=false incremental=false 'panic="abort"'; do
    settings+=(--config "profile.dev.$setting")
  done
  # In a target folder of its own, so that several tools can compile at once.
  env -u CARGO_TARGET_DIR cargo install --debug --locked --force "${settings[@]}" "$@"
}

# Its default features are TLS and a check for updates.
need_trunk() {
  need_rust
  need_binary trunk $trunk_version \
    "https://github.com/trunk-rs/trunk/releases/download/v$trunk_version/trunk-$(platform gnu).tar.gz" \
    compile_tool --no-default-features "trunk@$trunk_version"
}

# The command must have the very version of the library that the site is compiled with.
need_wasm_bindgen() {
  local version
  need_rust
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  need_binary wasm-bindgen "$version" \
    "https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$version/wasm-bindgen-$version-$(platform musl).tar.gz" \
    compile_wasm_bindgen "$version"
}

# compile_wasm_bindgen VERSION CARGO_INSTALL_ARGUMENTS...
compile_wasm_bindgen() {
  local copy
  copy=$(mktemp -d)
  cp -R scripts/wasm-bindgen/{Cargo.toml,src} "$copy"
  cargo add --manifest-path "$copy/Cargo.toml" wasm-bindgen-{cli-support,shared}"@=$1"
  compile_tool --path "$copy" "${@:2}"
  rm -r "$copy"
}

find_mdbook() { find_binary mdbook $mdbook_version; }

need_mdbook() {
  need_rust
  need_binary mdbook $mdbook_version \
    "https://github.com/rust-lang/mdBook/releases/download/v$mdbook_version/mdbook-v$mdbook_version-$(platform musl).tar.gz" \
    compile_tool --no-default-features --features search "mdbook@$mdbook_version"
}

# Makes `python3 -m mkdocs` work. The Material theme brings MkDocs 1.6 with it.
need_mkdocs() {
  need_python_package mkdocs-material 9.8.1 material
}

# Makes `python3 -m sphinx` work. MyST brings Sphinx with it.
need_sphinx() {
  need_python_package myst-parser 5.2.0 myst_parser
}

# Sets DOC_TOOLS to a folder whose node_modules has VitePress and reveal.js. Only one test needs them, and they are large.
need_vitepress_and_reveal() {
  local vitepress=1.6.4 reveal=6.0.2
  need_node
  export DOC_TOOLS=$tools/vitepress-$vitepress-reveal-$reveal
  [ -e "$DOC_TOOLS/ready" ] && return
  say "Installing VitePress $vitepress and reveal.js $reveal"
  mkdir -p "$DOC_TOOLS"
  npm install --prefix "$DOC_TOOLS" --no-audit --no-fund "vitepress@$vitepress" "reveal.js@$reveal"
  touch "$DOC_TOOLS/ready"
}

# This may switch compilers, so call it last, and in a subshell if native builds follow.
need_wasm_target() {
  need_rust
  [ -d "$(rustc --print sysroot)/lib/rustlib/$wasm" ] && return
  if [ ! -e "$cache/wasm-toolchain/ready" ]; then
    say "Installing the $wasm target"
    has rustup && rustup target add $wasm && return
    has apt-get || fail "install Rust's $wasm target"
    say "rustup cannot supply it; building it from Debian's packages"
    scripts/debian-wasm-target "$cache/wasm-toolchain"
  fi
  PATH=$cache/wasm-toolchain/bin:$PATH
  # Two compilers that share a folder rebuild each other's work.
  export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/debian
}

# What `trunk serve` will compile. A first start does this beside the tools, so that no core waits for another.
compile_modules() {
  local module
  need_wasm_target
  for module in app worker tools; do
    cargo build --locked --profile wasm-quick --target $wasm -p "deltarules-$module"
  done
}

# need_page_tools [NEED...]: what trunk needs to build the page, and the tools of any further need_* functions.
need_page_tools() {
  local need needs=(need_trunk need_wasm_bindgen need_packages "$@")
  # First and alone, because the others share them, and Rust may ask for a password.
  need_rust
  (need_wasm_target)
  # Side by side, so that one tool downloads while another compiles. Progress bars would overwrite each other.
  CARGO_TERM_PROGRESS_WHEN=never xargs -n 1 -P ${#needs[@]} \
    bash -euo pipefail -c 'source scripts/tools.sh; "$1"' bash <<<"${needs[*]}" || fail "a tool did not install"
  # Again in this shell, to put them on its PATH.
  for need in "${needs[@]}" need_wasm_target; do "$need"; done
}

# What trunk's hooks need. While scripts/serve is installing mdBook, they go on without it.
need_hook_tools() {
  need_packages
  if find_mdbook; then unset MDBOOK_IS_COMING; fi
  [ -n "${MDBOOK_IS_COMING:-}" ] || need_mdbook
}

# Sets FIREFOX to the system's browser, which the tests drive over WebDriver BiDi.
need_firefox() {
  find_firefox() {
    FIREFOX=${FIREFOX:-$(command -v firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox | head -n 1 || true)}
    export FIREFOX
    [ -n "$FIREFOX" ]
  }
  find_firefox && return
  { apt_install firefox-esr || apt_install firefox; } && find_firefox && return
  fail "install Firefox, or name its program in FIREFOX"
}

# Sets CHROMIUM to the system's browser. It stays empty when Playwright's own is used.
need_chromium() {
  need_packages
  find_chromium() {
    CHROMIUM=${CHROMIUM:-$(command -v chromium chromium-browser google-chrome | head -n 1 || true)}
    export CHROMIUM
    [ -n "$CHROMIUM" ]
  }
  find_chromium && return
  apt_install chromium fonts-dejavu-core && find_chromium && return
  playwright install chromium || fail "install Chromium, or name its program in CHROMIUM"
}

# Makes `python3 -m clingo` work.
need_clingo() {
  local version=5.8.3 home
  home=$tools/clingo-$version
  PATH=$home/bin:$PATH
  has_clingo() { hash -r; [ "$(python3 -c 'import clingo; print(clingo.__version__)' 2>/dev/null)" = $version ]; }
  has_clingo && return
  say "Installing clingo $version"
  python3 -m venv "$home" 2>/dev/null || { apt_install python3-venv && python3 -m venv "$home"; } ||
    fail "install Python 3 with its venv module"
  "$home/bin/python3" -m pip install --quiet "clingo==$version"
  has_clingo || fail "clingo $version does not start"
}

# Sets PEERS_PYTHON to a Python that has CP-SAT and HiGHS, unless it names one already.
need_peers() {
  local ortools=9.15.6755 highspy=1.16.1 home
  home=$tools/peers-$ortools-$highspy
  export PEERS_PYTHON=${PEERS_PYTHON:-$home/bin/python3}
  has_peers() { "$PEERS_PYTHON" -c 'import ortools' 2>/dev/null && "$PEERS_PYTHON" -c 'import highspy' 2>/dev/null; }
  has_peers && return
  say "Installing CP-SAT $ortools and HiGHS $highspy"
  python3 -m venv "$home" 2>/dev/null || { apt_install python3-venv && python3 -m venv "$home"; } ||
    fail "install Python 3 with its venv module"
  "$home/bin/python3" -m pip install --quiet "ortools==$ortools" "highspy==$highspy"
  has_peers || fail "$PEERS_PYTHON has no ortools or no highspy"
}

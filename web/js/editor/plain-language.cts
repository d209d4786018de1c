// Takes the place of @codemirror/language and @lezer/common. The editor has no syntax tree, and those two
// would add a tenth to the page's script. This is all that the commands in use ask of it.

module.exports = { getIndentUnit: (): number => 2 };

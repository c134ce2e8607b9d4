// Loads an unpacked extension, and so each module that it requires. Only VS Code's own is a stand-in.
const assert = require("node:assert");
const Module = require("node:module");

const load = Module._load;
const vscode = new Proxy({}, { get: () => class {} });
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

assert.equal(typeof require(process.argv[2]).activate, "function");

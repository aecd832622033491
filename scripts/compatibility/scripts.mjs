// The features that a script uses: its syntax, the globals it names, and the members it reads.
import { parse } from "acorn";
import { full } from "acorn-walk";
import { api, byName, css, javascript, lacking } from "./support.mjs";

const MEMBERS = byName(javascript.builtins, 2, byName(api, 2));
const OWNERS = new Map([
  ["document", "Document"],
  ["history", "History"],
  ["navigator", "Navigator"],
  ["window", "Window"],
]);

/** @param {import("acorn").MemberExpression} member */
function nameOf(member) {
  return !member.computed && member.property.type === "Identifier" ? member.property.name : "";
}

/**
 * The names that some scripts give to things of their own, which say nothing about the browser.
 * @param {import("acorn").Program[]} programs
 */
export function ownNames(programs) {
  const names = new Set();
  for (const program of programs) {
    full(program, (node) => {
      const isKeyed = node.type === "Property" || node.type === "MethodDefinition";
      if (isKeyed && node.key.type === "Identifier") names.add(node.key.name);
      if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return;
      const { object } = node.left;
      if (object.type === "ThisExpression" || (object.type === "Identifier" && object.name === "chagas")) {
        names.add(nameOf(node.left));
      }
    });
  }
  return names;
}

/**
 * @param {import("acorn").MemberExpression} member
 * @param {Set<string>} own
 * @returns {[string, string[]]}
 */
function memberFeature(member, own) {
  const name = nameOf(member);
  if (member.object.type === "MemberExpression" && nameOf(member.object) === "style") {
    const property = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return [property, lacking(css.properties[property])];
  }
  const object = member.object.type === "Identifier" ? member.object.name : "";
  const exact =
    api[object]?.[`${name}_static`] ?? javascript.builtins[object]?.[name] ?? api[OWNERS.get(object) ?? ""]?.[name];
  if (exact) return [`${object}.${name}`, lacking(exact)];
  return [`.${name}`, own.has(name) ? [] : lacking(...(MEMBERS.get(name) ?? []))];
}

/**
 * @param {import("acorn").AnyNode} node
 * @param {Set<string>} own
 * @returns {[string, string[]] | undefined} the feature's name, and the browsers that lack it
 */
function featureOf(node, own) {
  switch (node.type) {
    case "MemberExpression":
      return memberFeature(node, own);
    case "CallExpression":
    case "NewExpression": {
      if (node.callee.type !== "Identifier") return undefined;
      const { name } = node.callee;
      return [name, lacking(api[name], api.Window[name], javascript.builtins[name])];
    }
    case "StaticBlock":
      return ["a static block", lacking(javascript.classes.static.initialization_blocks)];
    case "Literal":
      return /\(\?<[=!]/.test(node.regex?.pattern ?? "")
        ? ["a lookbehind", lacking(javascript.regular_expressions.lookbehind_assertion)]
        : undefined;
  }
}

/**
 * The oldest browsers read all of ES2022, but for static blocks and lookbehinds.
 * @param {string} text
 * @param {boolean} isModule
 */
export function parseScript(text, isModule = false) {
  return parse(text, { ecmaVersion: 2022, locations: true, sourceType: isModule ? "module" : "script" });
}

/**
 * @param {import("acorn").Program} program
 * @param {Set<string>} own
 */
export function usesInScript(program, own) {
  /** @type {import("./support.mjs").Use[]} */
  const uses = [];
  full(program, (node) => {
    const feature = featureOf(node, own);
    if (feature) uses.push({ name: feature[0], lacking: feature[1], line: node.loc?.start.line ?? 0 });
  });
  return uses;
}

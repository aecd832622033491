// The features that a style sheet uses. What stands under `@supports` is taken to have a fallback.
import { parse, walk } from "css-tree";
import { byName, css, lacking } from "./support.mjs";

const FUNCTIONS = byName(css.types, 3);

/** @param {string} unit */
function unitFeature(unit) {
  if (/^cq/.test(unit)) return css.types.length.container_query_length_units;
  if (/^[dls]v/.test(unit)) return css.types.length.viewport_percentage_units_dynamic;
  return css.types.length[unit];
}

/**
 * @param {import("css-tree").CssNode} node
 * @param {string} property the one whose value the node is in, if any
 * @returns {[string, string[]] | undefined} the feature's name, and the browsers that lack it
 */
function featureOf(node, property) {
  switch (node.type) {
    case "Atrule":
      return [`@${node.name}`, lacking(css["at-rules"][node.name])];
    case "Feature":
      return [`(${node.name})`, lacking(css["at-rules"].media[node.name])];
    case "FeatureRange":
      return ["a range in a media query", lacking(css["at-rules"].media.range_syntax)];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return [`:${node.name}`, node.name.startsWith("-") ? [] : lacking(css.selectors[node.name])];
    case "NestingSelector":
      return ["nesting", lacking(css.selectors.nesting)];
    case "Declaration":
      return [node.property, lacking(css.properties[node.property])];
    case "Identifier":
      return [`${property}: ${node.name}`, lacking(css.properties[property]?.[node.name])];
    case "Function":
      return [`${node.name}()`, lacking(...(FUNCTIONS.get(node.name) ?? []))];
    case "Dimension":
      return [`the unit ${node.unit}`, lacking(unitFeature(node.unit))];
    case "Operator":
      return property === "content" && node.value === "/"
        ? ["content's alternative text", lacking(css.properties.content.alt_text)]
        : undefined;
    case "Raw":
      return ["what cannot be parsed", ["the checker"]];
  }
}

/** @param {string} text */
export function usesInStyles(text) {
  /** @type {import("./support.mjs").Use[]} */
  const uses = [];
  walk(parse(text, { positions: true, parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return walk.skip;
    const isFallback = node.type === "Raw" && this.function?.name === "var";
    const feature = isFallback ? undefined : featureOf(node, this.declaration?.property ?? "");
    if (feature) uses.push({ name: feature[0], lacking: feature[1], line: node.loc?.start.line ?? 0 });
  });
  return uses;
}

/** Describes the JSON Schemas of an OpenAPI file. */

/** @import { Child } from "../lib/dom.js" */

import { el } from "../lib/dom.js";

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string | string[]} [type]
 * @property {string} [description]
 * @property {unknown[]} [enum]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [allOf]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {Schema | boolean} [additionalProperties]
 * @property {string[]} [required]
 * @property {number} [minimum]
 * @property {number} [maximum]
 * @property {unknown} [default]
 * @property {unknown[]} [examples]
 */

/** @typedef {{ name: string, isRequired?: boolean, type: Child[], description?: string }} Entry */

/** @param {string} name */
export const schemaAnchor = (name) => `schema-${name}`;

/** @param {Schema} schema */
export const referredName = (schema) => schema.$ref?.split("/").at(-1);

/**
 * Paragraphs, with `code` as the only markup.
 * @param {string | undefined} text
 */
export function prose(text) {
  const paragraph = (/** @type {string} */ lines) =>
    el(
      "p",
      {},
      lines.split("`").map((part, index) => (index % 2 === 1 ? el("code", {}, part) : part)),
    );
  return text ? el("div", { class: "stack prose" }, text.split("\n\n").map(paragraph)) : undefined;
}

/**
 * A type in a few words, with links to the schemas that it names.
 * @param {Schema} schema
 * @returns {Child[]}
 */
export function typeOf(schema) {
  const name = referredName(schema);
  if (name) return [el("a", { href: `#${schemaAnchor(name)}` }, name)];
  if (schema.oneOf) return joined(schema.oneOf.map(typeOf), " or ");
  if (schema.allOf) return joined(schema.allOf.map(typeOf), " and ");
  if (schema.enum)
    return joined(
      schema.enum.map((value) => [el("code", {}, JSON.stringify(value))]),
      " or ",
    );
  const types = [schema.type ?? "any"].flat().map((type) => {
    if (type === "array" && schema.items) return ["array of ", ...typeOf(schema.items)];
    if (type === "object" && typeof schema.additionalProperties === "object") {
      return ["object of ", ...typeOf(schema.additionalProperties)];
    }
    return [type === "null" ? type : type + rangeOf(schema)];
  });
  return [...joined(types, " or "), schema.default !== undefined && `; ${JSON.stringify(schema.default)} by default`];
}

/**
 * The members of a schema, or else its type.
 * @param {Schema} schema
 * @returns {Child[]}
 */
export function membersOf(schema) {
  if (schema.allOf) return schema.allOf.flatMap(membersOf);
  if (schema.oneOf?.some(({ properties }) => properties)) {
    const variant = (/** @type {Schema} */ option, /** @type {number} */ index) => [
      el("h4", {}, index === 0 ? "Either" : "Or"),
      prose(option.description),
      ...membersOf(option),
    ];
    return schema.oneOf.flatMap(variant);
  }
  if (!schema.properties) return [el("p", {}, typeOf(schema))];
  const members = Object.entries(schema.properties).map(([name, member]) => ({
    name,
    isRequired: schema.required?.includes(name),
    type: typeOf(member),
    description: member.description ?? member.oneOf?.find(({ description }) => description)?.description,
  }));
  return [entryList(members)];
}

/**
 * Members, parameters or replies, as a table.
 * @param {Entry[]} entries
 */
export function entryList(entries) {
  const rows = entries.map(({ name, isRequired, type, description }) =>
    el(
      "div",
      {},
      el("dt", {}, el("code", {}, name), isRequired && el("small", {}, "required")),
      el("dd", {}, el("p", { class: "note" }, type), prose(description)),
    ),
  );
  return el("dl", { class: "entries" }, rows);
}

/** @param {Schema} schema */
function rangeOf({ minimum, maximum }) {
  if (minimum === undefined) return maximum === undefined ? "" : ` up to ${maximum}`;
  return maximum === undefined ? ` from ${minimum}` : ` from ${minimum} to ${maximum}`;
}

/** @type {(lists: Child[][], separator: string) => Child[]} */
export const joined = (lists, separator) => lists.flatMap((list, index) => (index > 0 ? [separator, ...list] : list));

/** Writes the API reference from the server's OpenAPI file. */

/** @import { Schema } from "./schema.js" */

import { byId, el, fill } from "../lib/dom.js";
import { entryList, joined, membersOf, prose, referredName, schemaAnchor, typeOf } from "./schema.js";

/** @typedef {{ description?: string, content?: Record<string, { schema?: Schema }> }} Body */
/** @typedef {{ name: string, in: string, required?: boolean, description?: string, schema: Schema }} Parameter */
/**
 * @typedef {object} Operation
 * @property {string[]} [tags]
 * @property {string} [summary]
 * @property {string} [description]
 * @property {Parameter[]} [parameters]
 * @property {Body} [requestBody]
 * @property {Record<string, Body>} responses
 */
/**
 * @typedef {object} OpenApi
 * @property {{ version: string, description?: string }} info
 * @property {{ name: string, description?: string }[]} tags
 * @property {Record<string, Record<string, Operation>>} paths
 * @property {{ schemas: Record<string, Schema> }} components
 */
/** @typedef {Operation & { method: string, path: string, id: string }} Route */

/** @param {OpenApi} api */
function showReference({ info, tags, paths, components: { schemas } }) {
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => {
      return { ...operation, method, path, id: `${method}${path}`.replace(/\W+/g, "-") };
    }),
  );
  const topics = tags.map((tag) => ({ ...tag, routes: routes.filter((route) => route.tags?.[0] === tag.name) }));
  fill(
    byId("contents"),
    topics.flatMap((topic) => [
      el("h2", {}, topic.name),
      ...topic.routes.map((route) => el("a", { href: `#${route.id}` }, routeTitle(route))),
    ]),
    el("h2", {}, "Schemas"),
    Object.keys(schemas).map((name) => el("a", { href: `#${schemaAnchor(name)}` }, name)),
  );
  fill(
    byId("reference"),
    el("h1", {}, "API reference"),
    el("div", { class: "stack" }, el("p", { class: "note" }, `Version ${info.version}`), prose(info.description)),
    topics.flatMap((topic) => [
      el("h2", {}, topic.name),
      prose(topic.description),
      ...topic.routes.map((route) => routeSection(route, schemas)),
    ]),
    el("h2", {}, "Schemas"),
    Object.entries(schemas).map(schemaSection),
  );
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

/** @param {Route} route */
const routeTitle = ({ method, path }) => [
  el("span", { class: `method ${method}` }, method.toUpperCase()),
  " ",
  el("code", {}, path),
];

/**
 * @param {Route} route
 * @param {Record<string, Schema>} schemas
 */
function routeSection(route, schemas) {
  const parameters = (route.parameters ?? []).map(({ name, required, schema, description, in: where }) => {
    return { name, isRequired: required, type: [...typeOf(schema), `, in the ${where}`], description };
  });
  const replies = Object.entries(route.responses).map(([name, reply]) => {
    return { name, type: contentOf(reply), description: reply.description };
  });
  return el(
    "section",
    { id: route.id, class: "stack" },
    el("h3", { class: "row" }, routeTitle(route)),
    prose(route.summary),
    prose(route.description),
    parameters.length > 0 && [el("h4", {}, "Parameters"), entryList(parameters)],
    route.requestBody && [el("h4", {}, "Body"), el("p", {}, contentOf(route.requestBody)), example(route, schemas)],
    el("h4", {}, "Replies"),
    entryList(replies),
  );
}

/** @param {Body} body */
function contentOf({ content = {} }) {
  const forms = Object.entries(content).map(([media, { schema }]) =>
    schema ? [...typeOf(schema), ` as ${media}`] : [media],
  );
  return joined(forms, "; ");
}

/**
 * A command that sends the example of the route's body, if it has one.
 * @param {Route} route
 * @param {Record<string, Schema>} schemas
 */
function example({ path, requestBody }, schemas) {
  const schema = requestBody?.content?.["application/json"]?.schema ?? {};
  const body = schemas[referredName(schema) ?? ""]?.examples?.[0];
  if (!body) return undefined;
  const quoted = `'${JSON.stringify(body).replaceAll("'", "'\\''")}'`;
  const url = new URL(`.${path}`, location.href);
  return el("pre", {}, `curl ${url} \\\n  -H 'Content-Type: application/json' \\\n  -d ${quoted}`);
}

/** @param {[string, Schema]} entry */
function schemaSection([name, schema]) {
  const content = [el("h3", {}, name), prose(schema.description), ...membersOf(schema)];
  return el("section", { id: schemaAnchor(name), class: "stack" }, content);
}

const response = await fetch("openapi.json").catch(() => undefined);
if (response?.ok) showReference(await response.json());
else fill(byId("reference"), el("p", { role: "alert" }, "The server cannot be reached. Please reload the page."));

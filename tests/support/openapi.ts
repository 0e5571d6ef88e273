// Holds values and responses against the parts in server/api/openapi.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseNdjson, sourceRoot } from "./station.ts";

function joined(whole, part) {
  for (const key of Object.keys(part))
    whole[key] = key in whole ? joined(whole[key], part[key]) : part[key];
  return whole;
}

const folder = join(sourceRoot, "server/api/openapi");

export const document = readdirSync(folder)
  .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")))
  .reduce(joined);

export function resolved(node) {
  if (!node.$ref) return node;
  const target = node.$ref
    .split("/")
    .slice(1)
    .reduce((parent, key) => parent?.[key], document);
  assert.ok(target, `${node.$ref} leads nowhere`);
  return target;
}

/** Every operation, with its method, its path template and all its parameters. */
export const operations = Object.keys(document.paths).flatMap((template) => {
  const { parameters = [], ...methods } = document.paths[template];
  return Object.keys(methods).map((method) => ({
    ...methods[method],
    method: method.toUpperCase(),
    template,
    parameters: [...parameters, ...(methods[method].parameters ?? [])].map(resolved),
  }));
});

function typesOf(value) {
  if (value === null) return ["null"];
  if (Array.isArray(value)) return ["array"];
  return Number.isInteger(value) ? ["integer", "number"] : [typeof value];
}

function breaksRule(schema, value) {
  if (schema.type && !typesOf(value).some((type) => [schema.type].flat().includes(type)))
    return true;
  if (schema.enum && !schema.enum.includes(value)) return true;
  if ("const" in schema && schema.const !== value) return true;
  if (typeof value === "number") return value < schema.minimum || value > schema.maximum;
  if (Array.isArray(value)) return value.length < schema.minItems || value.length > schema.maxItems;
  return typeof value === "string" && !new RegExp(schema.pattern ?? "").test(value);
}

/** Stricter than JSON Schema: a member that `properties` does not list is a misfit. */
function memberMisfits(schema, value, path) {
  const missing = (schema.required ?? []).filter((name) => !(name in value));
  return [
    ...missing.map((name) => `${path}.${name} is missing`),
    ...Object.keys(value).flatMap((name) => {
      const inner = schema.properties
        ? (schema.properties[name] ?? schema.additionalProperties)
        : (schema.additionalProperties ?? {});
      return inner
        ? misfits(inner, value[name], `${path}.${name}`)
        : [`${path}.${name} is undocumented`];
    }),
  ];
}

export function misfits(reference, value, path = "$"): string[] {
  const schema = resolved(reference);
  if (schema.oneOf) {
    const tried = schema.oneOf.map((choice) => misfits(choice, value, path));
    const fitting = tried.filter((found) => found.length === 0).length;
    return fitting === 1 ? [] : [`${path} fits ${fitting} choices`, ...tried.flat()];
  }
  if (breaksRule(schema, value)) return [`${path} must not be ${JSON.stringify(value)}`];
  if (Array.isArray(value))
    return value.flatMap((item, i) => misfits(schema.items ?? {}, item, `${path}[${i}]`));
  return value && typeof value === "object" ? memberMisfits(schema, value, path) : [];
}

export function assertFits(schema, value) {
  assert.deepEqual(misfits(schema, value), []);
}

/** Checks a response's status, headers, media type and body. */
export async function assertDocumented(operation, response: Response) {
  const what = `${operation.operationId} ${response.status}`;
  const text = await response.text();
  assert.ok(operation.responses[response.status], `${what} is undocumented: ${text}`);
  const { content, headers = {} } = resolved(operation.responses[response.status]);
  for (const name of Object.keys(headers))
    assert.ok(response.headers.has(name), `${what}: ${name}`);
  if (!content) return assert.equal(text, "", what);
  const type = response.headers.get("Content-Type").split(";")[0];
  assert.ok(content[type], `${what} is not documented as ${type}`);
  if (!content[type].schema) return;
  for (const value of type.endsWith("ndjson") ? parseNdjson(text) : [JSON.parse(text)])
    assertFits(content[type].schema, value);
}

// Apache AGE, inside npm's PGlite. Run `npm install` in this folder first.

import { createInterface } from "node:readline";
import { PGlite } from "@electric-sql/pglite";
import { age } from "@electric-sql/pglite-age";

class Unsupported extends Error {}

/** A number as it was written: JavaScript would round large integers, and write 1.0 as 1. */
class Digits {
  constructor(text) {
    this.text = text;
  }
}

const TOKEN = /"(?:[^"\\]|\\.)*"|::\w+|[\w.+-]+|\S/gs;

/** Reads JSON, and the `::type` that AGE may put after a value. A map becomes a `Map`. */
function read(text, revive = (value) => value) {
  const tokens = text.match(TOKEN).reverse();
  const take = (token) => tokens.at(-1) === token && tokens.pop();
  const until = (end, item) => {
    const items = [];
    for (; !take(end); take(",")) items.push(item());
    return items;
  };
  const bare = () => {
    if (take("[")) return until("]", value);
    if (take("{")) return new Map(until("}", () => [JSON.parse(tokens.pop()), take(":") && value()]));
    const token = tokens.pop();
    return /^[-\dNI]/.test(token) ? new Digits(token) : JSON.parse(token);
  };
  const value = () => revive(bare(), tokens.at(-1)?.startsWith("::") && tokens.pop());
  return value();
}

function write(value) {
  if (value instanceof Digits) return value.text;
  if (Array.isArray(value)) return `[${value.map(write)}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${write(item)}`)}}`;
}

const tagOf = (value) => value instanceof Map && value.size === 1 && [...value.keys()][0].match(/^\$.*/)?.[0];

/** From AGE's form of a value to the protocol's. */
function encode(value, type) {
  const fields = (...names) => names.map((name) => value.get(name));
  if (type === "::vertex") {
    const [id, label, properties] = fields("id", "label", "properties");
    return { $node: { id, labels: label ? [label] : [], properties } };
  } else if (type === "::edge") {
    const [id, type, source, target, properties] = fields("id", "label", "start_id", "end_id", "properties");
    return { $relationship: { id, type, source, target, properties } };
  } else if (type === "::path") {
    const every = (parity) => value.filter((_, position) => position % 2 === parity);
    return { $path: { nodes: every(0), relationships: every(1) } };
  } else if (type) {
    throw new Unsupported(`a value of the type ${type}`);
  }
  if (value instanceof Digits && !/\d/.test(value.text)) return { $float: value.text };
  return tagOf(value) ? { $map: [...value] } : value;
}

/** From the protocol's form of a parameter to AGE's. */
function decode(value) {
  const tag = tagOf(value);
  if (tag === "$float") return new Digits(value.get(tag).text?.replace(/^-?\d+$/, "$&.0") ?? value.get(tag));
  if (tag === "$map") return new Map(value.get(tag));
  if (tag) throw new Unsupported(`a ${tag.slice(1)} as a parameter`);
  return value;
}

const WORD = /\/\/.*|\/\*[^]*?\*\/|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|(?:`[^`]*`)+|[\p{L}\p{N}_]+|\S/gu;

/** SQL must be told a query's columns, so they are read from its first outermost `RETURN`. */
function columnsOf(query) {
  let [items, depth, last] = [null, 0, ""];
  for (const word of query.matchAll(WORD)) {
    if (/^\/[/*]/.test(word[0])) continue;
    const keyword = depth === 0 && !/^([.:$]|AS)$/.test(last) ? word[0].toUpperCase() : "";
    depth += "([{".includes(word[0]) - ")]}".includes(word[0]);
    if (!items) items = keyword === "RETURN" ? [[]] : null;
    else if (/^(ORDER|SKIP|LIMIT|UNION|;)$/.test(keyword)) break;
    else if (keyword === ",") items.push([]);
    else if (keyword !== "DISTINCT" || last !== "RETURN") items.at(-1).push(word);
    last = word[0].toUpperCase();
  }
  const unquoted = (name) => name.replace(/^`|`$/g, "").replaceAll("``", "`");
  return (items ?? []).map((words) => {
    if (words[0]?.[0] === "*") throw new Unsupported("RETURN *, whose columns SQL must be told");
    const [first, end] = [words[0], words.at(-1)];
    if (words.length === 1 || words.at(-2)?.[0].toUpperCase() === "AS") return unquoted(end[0]);
    return first ? query.slice(first.index, end.index + end[0].length) : "";
  });
}

const database = new PGlite({ extensions: { age } });

const operations = {
  async hello() {
    await database.exec(`CREATE EXTENSION age; LOAD 'age'; SET search_path = ag_catalog, public;
      SELECT create_graph('graph')`);
    const { rows } = await database.query("SELECT extversion FROM pg_extension WHERE extname = 'age'");
    return { protocol: 1, name: "AGE", version: rows[0].extversion };
  },

  async reset() {
    await database.exec("SELECT drop_graph('graph', true); SELECT create_graph('graph')");
    return {};
  },

  async query(request) {
    const [text, params] = [request.get("text"), request.get("params")];
    const columns = columnsOf(text);
    let quote = "$q$";
    while (text.includes(quote)) quote = `$q${quote.slice(1)}`;
    const given = params.size > 0 ? [write(params)] : [];
    const call = ["'graph'", `${quote}${text}\n${quote}`, ...given.map(() => "$1")];
    const shape = Array.from({ length: columns.length || 1 }, (_, position) => `c${position} agtype`);
    const { rows } = await database.query(`SELECT * FROM cypher(${call}) AS (${shape})`, given, { rowMode: "array" });
    return { columns, rows: rows.map((row) => row.map((cell) => cell && read(cell, encode))) };
  },
};

async function reply(line) {
  try {
    const request = read(line, decode);
    return await operations[request.get("op")](request);
  } catch (error) {
    // Whatever is not PostgreSQL's own error has left the engine in no state to go on.
    if (!(error instanceof Unsupported) && error.severity !== "ERROR") throw error;
    return { error: { kind: error.severity ? "Unknown" : "Unsupported", message: error.message } };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  if (line.trim()) console.log(write(await reply(line)));
}
await database.close();

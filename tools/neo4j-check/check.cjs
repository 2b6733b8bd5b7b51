// Puts the cases of `cydiff generate`, read from standard input, to Neo4j's own static checks.
// Prints how many each known difference explains, and fails if a rejection has no explanation.

const { readFileSync } = require("node:fs");
const { lintCypherQuery } = require("@neo4j-cypher/language-support");
const differences = require("./differences.json");

const ERROR = 1;

function errorsOf({ query, params }) {
  const { diagnostics } = lintCypherQuery(query, { parameters: params });
  return diagnostics.filter((one) => one.severity === ERROR).map((one) => one.message);
}

const lines = readFileSync(0, "utf8").split("\n").filter(Boolean);
const explained = new Map();
let accepted = 0;
let unexplained = 0;

for (const line of lines) {
  const generated = JSON.parse(line);
  const errors = errorsOf(generated);
  const found = errors.map((error) => differences.find((one) => error.match(one.message)));
  if (errors.length === 0) {
    accepted += 1;
  } else if (found.includes(undefined)) {
    unexplained += 1;
    console.log(`${generated.query}\n  => ${errors[found.indexOf(undefined)]}\n`);
  } else {
    explained.set(found[0].reason, (explained.get(found[0].reason) ?? 0) + 1);
  }
}

console.log(`${lines.length} queries: ${accepted} accepted, ${unexplained} rejected with no explanation`);
for (const [reason, count] of [...explained].sort((left, right) => right[1] - left[1])) {
  console.log(`${String(count).padStart(5)} ${reason}`);
}
process.exitCode = unexplained > 0 || lines.length === 0 ? 1 : 0;

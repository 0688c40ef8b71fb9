// Usage: node oxigraph.mjs MEDIA_TYPE FILE [QUERY]
// Prints the file as N-Quads, or the query's answer as SPARQL JSON results.
import { readFileSync } from "node:fs";
import oxigraph from "oxigraph";

const [format, file, query] = process.argv.slice(2);
const text = readFileSync(file, "utf8");
if (query) {
  const store = new oxigraph.Store();
  store.load(text, { format });
  process.stdout.write(store.query(query, { results_format: "json" }));
} else {
  // The parser alone, because the store rewrites numbers.
  process.stdout.write(oxigraph.parse(text, { format }).map((quad) => `${quad} .\n`).join(""));
}

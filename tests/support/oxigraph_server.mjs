// Oxigraph behind the paths of its own server: /query, /update and /store. Prints its port on loopback.
import { createServer } from "node:http";
import oxigraph from "oxigraph";

const store = new oxigraph.Store();
const RESULTS = [
  "application/sparql-results+json",
  "application/sparql-results+xml",
  "text/tab-separated-values",
  "text/csv",
];
const GRAPHS = ["application/n-triples", "text/turtle", "application/rdf+xml", "application/ld+json"];

function choose(request, offered) {
  const accepted = (request.headers.accept ?? "").split(",").map((range) => range.split(";")[0].trim());
  return accepted.find((type) => offered.includes(type)) ?? offered[0];
}

function query({ request, parameters, type, body }) {
  const text = type === "application/sparql-query" ? body : parameters.get("query");
  const graphs = parameters.getAll("default-graph-uri").map((iri) => oxigraph.namedNode(iri));
  // As "oxigraph serve --union-default-graph", which must not override a query's own FROM.
  const words = text.replace(/<[^<>\s]*>|"(?:[^"\\]|\\.)*"|#.*|[?$]\w+/g, " ");
  const dataset = graphs.length ? { default_graph: graphs } : { use_default_graph_as_union: !/\bFROM\b/i.test(words) };
  const format = choose(request, /\b(CONSTRUCT|DESCRIBE)\b/i.test(words) ? GRAPHS : RESULTS);
  return [200, format, store.query(text, { ...dataset, results_format: format })];
}

function update({ parameters, type, body }) {
  store.update(type === "application/sparql-update" ? body : parameters.get("update"));
  return [204];
}

function graphStore({ request, parameters, type, body }) {
  const iri = parameters.get("graph");
  const graph = iri ? oxigraph.namedNode(iri) : oxigraph.defaultGraph();
  if (request.method === "GET") {
    const format = choose(request, GRAPHS);
    return [200, format, store.dump({ format, from_graph_name: graph })];
  }
  if (request.method !== "POST") store.update(iri ? `DROP SILENT GRAPH ${graph}` : "CLEAR DEFAULT");
  if (request.method !== "DELETE") store.load(body, { format: type, to_graph_name: graph });
  return [204];
}

const ROUTES = { "/query": query, "/update": update, "/store": graphStore };

function answer(request, body) {
  const url = new URL(request.url, "http://localhost");
  const type = request.headers["content-type"]?.split(";")[0];
  const form = type === "application/x-www-form-urlencoded" ? new URLSearchParams(body) : [];
  const parameters = new URLSearchParams([...url.searchParams, ...form]);
  try {
    return ROUTES[url.pathname]?.({ request, parameters, type, body }) ?? [404, "text/plain", "no such path"];
  } catch (error) {
    return [400, "text/plain", String(error)];
  }
}

const server = createServer((request, response) => {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    const [status, type, body] = answer(request, Buffer.concat(chunks).toString());
    response.writeHead(status, type ? { "Content-Type": type } : {}).end(body);
  });
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));

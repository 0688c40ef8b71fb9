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

// As in Oxigraph's server, the parameters win over a query's own FROM, and the union's value does not matter.
function dataset(parameters) {
  const [defaults, named] = ["default-graph-uri", "named-graph-uri"].map((name) =>
    parameters.getAll(name).map((iri) => oxigraph.namedNode(iri)),
  );
  const union = parameters.has("union-default-graph");
  if (!defaults.length && !named.length) return { use_default_graph_as_union: union };
  if (union) throw new Error("union-default-graph excludes default-graph-uri and named-graph-uri");
  return { default_graph: defaults, named_graphs: named };
}

// The gist of Oxigraph's service description, which has sd:UnionDefaultGraph only if that is the server's default.
function describeService(request) {
  const sd = (name) => `<http://www.w3.org/ns/sparql-service-description#${name}>`;
  const lines = [
    `_:service <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ${sd("Service")} .\n`,
    `_:service ${sd("supportedLanguage")} ${sd("SPARQL11Query")} .\n`,
    `_:service ${sd("feature")} ${sd("EmptyGraphs")} .\n`,
  ];
  return [200, choose(request, ["application/n-triples", "text/turtle"]), lines.join("")];
}

function query({ request, parameters, type, body }) {
  if (request.method === "GET" && !parameters.toString()) return describeService(request);
  const text = type === "application/sparql-query" ? body : parameters.get("query");
  const words = text.replace(/<[^<>\s]*>|"(?:[^"\\]|\\.)*"|#.*|[?$]\w+/g, " ");
  const format = choose(request, /\b(CONSTRUCT|DESCRIBE)\b/i.test(words) ? GRAPHS : RESULTS);
  return [200, format, store.query(text, { ...dataset(parameters), results_format: format })];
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
    response.setHeader("Server", "Oxigraph/0.5");
    response.writeHead(status, type ? { "Content-Type": type } : {}).end(body);
  });
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.jena.atlas.web.AcceptList;
import org.apache.jena.atlas.web.MediaType;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryException;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFParserBuilder;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.DatasetDescription;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.update.UpdateException;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.update.UpdateRequest;

/**
 * Jena's TDB2 behind the paths of a default Fuseki, which Debian does not package. Listens on loopback, and prints
 * its port when it is ready. Arguments: FOLDER PORT [NAME].
 */
public final class JenaServer {
    private static final String BASE = "http://server/unset-base/";
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String QUERY = "application/sparql-query";
    private static final String UPDATE = "application/sparql-update";

    private final AtomicLong requests = new AtomicLong();
    private final DatasetGraph database;
    private final String root;

    private record Answer(int status, String type, byte[] body) {
        static Answer empty(int status) {
            return new Answer(status, null, new byte[0]);
        }

        static Answer text(int status, String message) {
            return new Answer(status, "text/plain", (message + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    private static final class Request {
        final Map<String, List<String>> parameters = new HashMap<>();
        final String method;
        final String path;
        final String type;
        final String accept;
        final byte[] body;

        Request(HttpExchange exchange) throws IOException {
            method = exchange.getRequestMethod();
            path = exchange.getRequestURI().getPath();
            type = header(exchange, "Content-Type", "").split(";")[0].trim();
            accept = header(exchange, "Accept", "*/*");
            body = exchange.getRequestBody().readAllBytes();
            addParameters(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
            if (type.equals(FORM)) {
                addParameters(text());
            }
        }

        private static String header(HttpExchange exchange, String name, String otherwise) {
            return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), otherwise);
        }

        private void addParameters(String form) {
            for (String pair : form.split("&")) {
                String[] parts = pair.split("=", 2);
                parameters
                        .computeIfAbsent(URLDecoder.decode(parts[0], StandardCharsets.UTF_8), key -> new ArrayList<>())
                        .add(parts.length == 2 ? URLDecoder.decode(parts[1], StandardCharsets.UTF_8) : "");
            }
        }

        String text() {
            return new String(body, StandardCharsets.UTF_8);
        }

        List<String> all(String name) {
            return parameters.getOrDefault(name, List.of());
        }

        boolean has(String name) {
            return parameters.containsKey(name);
        }

        /** The first is also the answer to a client that accepts none of them. */
        Lang choose(Lang... offered) {
            List<String> types = List.of(offered).stream().map(Lang::getHeaderString).toList();
            MediaType match = AcceptList.match(new AcceptList(accept), AcceptList.create(types.toArray(String[]::new)));
            return offered[match == null ? 0 : Math.max(0, types.indexOf(match.getContentTypeStr()))];
        }
    }

    private JenaServer(String folder, String name) {
        database = DatabaseMgr.connectDatasetGraph(folder);
        root = "/" + name;
    }

    private static Answer graphAnswer(Request request, Graph graph) {
        Lang lang = request.choose(Lang.TURTLE, Lang.NTRIPLES, Lang.RDFXML);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (lang.equals(Lang.RDFXML)) {
            RDFDataMgr.write(out, graph, RDFFormat.RDFXML_PLAIN);
        } else {
            RDFDataMgr.write(out, graph, lang);
        }
        return new Answer(200, lang.getHeaderString(), out.toByteArray());
    }

    /** The protocol's graphs win over the query's own, and naming either kind hides all graphs that are not named. */
    private DatasetGraph takeDataset(Request request, Query query) {
        DatasetDescription graphs = request.has("default-graph-uri") || request.has("named-graph-uri")
                ? DatasetDescription.create(request.all("default-graph-uri"), request.all("named-graph-uri"))
                : query.getDatasetDescription();
        if (graphs == null) {
            return database;
        }
        DatasetGraph view = DynamicDatasets.dynamicDataset(graphs, database, false);
        query.getGraphURIs().clear();
        query.getNamedGraphURIs().clear();
        return view;
    }

    private Answer evaluate(Request request, Query query) {
        DatasetGraph view = takeDataset(request, query);
        try (QueryExec execution = QueryExec.dataset(view).query(query).build()) {
            if (query.isConstructType() || query.isDescribeType()) {
                return graphAnswer(request, query.isConstructType() ? execution.construct() : execution.describe());
            }
            Lang lang = request.choose(
                    ResultSetLang.RS_JSON, ResultSetLang.RS_XML, ResultSetLang.RS_CSV, ResultSetLang.RS_TSV);
            ResultsWriter writer = ResultsWriter.create().lang(lang).build();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            if (query.isAskType()) {
                writer.write(out, execution.ask());
            } else {
                writer.write(out, execution.select());
            }
            return new Answer(200, lang.getHeaderString(), out.toByteArray());
        }
    }

    private Answer query(Request request) {
        boolean posted = request.method.equals("POST");
        if (!posted && !request.method.equals("GET")) {
            return Answer.text(405, "Method Not Allowed");
        }
        if (posted && !request.type.equals(FORM) && !request.type.equals(QUERY)) {
            return Answer.text(415, "Unsupported: " + request.type);
        }
        if (!request.type.equals(QUERY) && request.all("query").size() != 1) {
            return posted || request.has("query")
                    ? Answer.text(400, "A query needs one 'query=' parameter")
                    : Answer.text(404, "Service Description: " + request.path);
        }
        String text = request.type.equals(QUERY) ? request.text() : request.all("query").get(0);
        Query query = QueryFactory.create(text, BASE);
        return Txn.calculateRead(database, () -> evaluate(request, query));
    }

    private Answer update(Request request) {
        if (!request.method.equals("POST")) {
            return Answer.text(405, "An update needs POST");
        }
        boolean direct = request.type.equals(UPDATE);
        if (!direct && !request.type.equals(FORM)) {
            return Answer.text(415, "Unsupported: " + request.type);
        }
        if (!direct && !request.has("update")) {
            return Answer.text(400, "An update needs an 'update=' parameter");
        }
        UpdateRequest update = UpdateFactory.create(direct ? request.text() : request.all("update").get(0), BASE);
        Txn.executeWrite(database, () -> UpdateAction.execute(update, database));
        return direct ? Answer.empty(204) : Answer.text(200, "Update succeeded");
    }

    /** Here and in `write`, a null graph is the whole data set. */
    private Answer read(Request request, Node graph) {
        if (graph != null) {
            return database.containsGraph(graph)
                    ? graphAnswer(request, database.getGraph(graph))
                    : Answer.text(404, "No such graph: " + graph);
        }
        Lang lang = request.choose(Lang.TRIG, Lang.NQUADS);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        RDFDataMgr.write(out, database, lang);
        return new Answer(200, lang.getHeaderString(), out.toByteArray());
    }

    private Answer write(Request request, Node graph) {
        boolean existed = graph == null || database.containsGraph(graph);
        if (request.method.equals("DELETE")) {
            if (graph == null) {
                return Answer.text(405, "Method Not Allowed");
            }
            database.getGraph(graph).clear();
            return existed ? Answer.empty(204) : Answer.text(404, "No such graph: " + graph);
        }
        Lang lang = RDFLanguages.contentTypeToLang(request.type);
        if (lang == null) {
            return Answer.text(415, "Unsupported: " + request.type);
        }
        if (request.method.equals("PUT") && graph == null) {
            database.clear();
        } else if (request.method.equals("PUT")) {
            database.getGraph(graph).clear();
        }
        RDFParserBuilder parser = RDFParser.source(new ByteArrayInputStream(request.body)).lang(lang).base(BASE);
        if (graph == null) {
            parser.parse(database);
        } else {
            parser.parse(database.getGraph(graph));
        }
        return Answer.empty(existed ? 200 : 201);
    }

    private static Node graphOf(Request request) {
        if (request.has("graph")) {
            return NodeFactory.createURI(request.all("graph").get(0));
        }
        return request.has("default") ? Quad.defaultGraphIRI : null;
    }

    private Answer graphStore(Request request) {
        return switch (request.method) {
            case "GET" -> Txn.calculateRead(database, () -> read(request, graphOf(request)));
            case "POST", "PUT", "DELETE" -> Txn.calculateWrite(database, () -> write(request, graphOf(request)));
            default -> Answer.text(405, "Method Not Allowed");
        };
    }

    private Answer dispatch(Request request) {
        if (request.has("query") || request.type.equals(QUERY)) {
            return query(request);
        }
        return request.has("update") || request.type.equals(UPDATE) ? update(request) : graphStore(request);
    }

    private Answer route(Request request) {
        // What no data set takes goes to Fuseki's server for files, which knows only GET.
        Answer unknown =
                request.method.equals("GET") ? Answer.text(404, "Not Found") : Answer.text(405, "Method Not Allowed");
        if (!request.path.startsWith(root)) {
            return unknown;
        }
        return switch (request.path.substring(root.length())) {
            case "", "/" -> dispatch(request);
            case "/query", "/sparql" -> query(request);
            case "/update" -> update(request);
            case "/data" -> graphStore(request);
            default -> unknown;
        };
    }

    private void handle(HttpExchange exchange) throws IOException {
        Answer answer;
        try {
            answer = route(new Request(exchange));
        } catch (QueryException | UpdateException | RiotException error) {
            answer = Answer.text(400, error.getMessage());
        } catch (RuntimeException error) {
            answer = Answer.text(500, error.toString());
        }
        // Clients know Fuseki by this header, since its releases send no "Server".
        exchange.getResponseHeaders().set("Fuseki-Request-Id", Long.toString(requests.incrementAndGet()));
        if (answer.type != null) {
            exchange.getResponseHeaders().set("Content-Type", answer.type + "; charset=utf-8");
        }
        try (exchange) {
            exchange.sendResponseHeaders(answer.status, answer.body.length == 0 ? -1 : answer.body.length);
            if (answer.body.length > 0) {
                exchange.getResponseBody().write(answer.body);
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        // Otherwise each small answer waits for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        JenaSystem.init();
        JenaServer jena = new JenaServer(arguments[0], arguments.length > 2 ? arguments[2] : "ds");
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[1])), 0);
        server.createContext("/", jena::handle);
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
        System.out.println(server.getAddress().getPort());
    }
}

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.shacl.ShaclValidator;
import org.apache.jena.shacl.Shapes;
import org.apache.jena.shacl.validation.ReportEntry;
import org.apache.jena.sys.JenaSystem;

/**
 * Validates with Jena's SHACL. Each line of input has the paths of the shapes and of the data, with a tab between.
 * Each line of output has the path of the data, a focus node and a message.
 */
public final class JenaShacl {
    private JenaShacl() {}

    public static void main(String[] arguments) throws IOException {
        JenaSystem.init();
        Map<String, Shapes> parsed = new HashMap<>();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] paths = line.split("\t");
            Shapes shapes = parsed.computeIfAbsent(paths[0], path -> Shapes.parse(RDFDataMgr.loadGraph(path)));
            var report = ShaclValidator.get().validate(shapes, RDFDataMgr.loadGraph(paths[1]));
            for (ReportEntry entry : report.getEntries()) {
                String message = String.valueOf(entry.message()).replaceAll("\\s+", " ");
                System.out.println(paths[1] + "\t" + entry.focusNode() + "\t" + message);
            }
        }
    }
}

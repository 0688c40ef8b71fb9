import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.io.RDFParserMetaData;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.profiles.OWL2DLProfile;

/**
 * Checks each Turtle file that is named against OWL 2 DL. For each fault it prints a line with the file, a tab and
 * the OWL API's message. A triple that is part of no axiom is a fault too.
 */
public final class OwlProfile {
    private static void print(String path, Object fault) {
        System.out.println(path + "\t" + fault.toString().replaceAll("\\s+", " "));
    }

    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
            OWLOntology ontology =
                manager.loadOntologyFromOntologyDocument(new FileDocumentSource(new File(path), new TurtleDocumentFormat()));
            new OWL2DLProfile().checkOntology(ontology).getViolations().forEach(fault -> print(path, fault));
            RDFParserMetaData parsing = (RDFParserMetaData) ontology.getFormat().getOntologyLoaderMetaData().get();
            parsing.getUnparsedTriples().forEach(triple -> print(path, "Unparsed triple: " + triple));
        }
    }
}

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLParser;

/** For each path on standard input, says whether RDF4J parses the file. */
public final class Rdf4jParse {
    private static final String BASE = "http://example.org/base/";

    private Rdf4jParse() {}

    public static void main(String[] arguments) throws IOException {
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        for (String path = paths.readLine(); path != null; path = paths.readLine()) {
            byte[] bytes = Files.readAllBytes(Path.of(path));
            output.println(verdict(new String(bytes, StandardCharsets.UTF_8)));
        }
    }

    private static String verdict(String text) {
        String asQuery = refusal(() -> new SPARQLParser().parseQuery(text, BASE));
        if (asQuery == null) {
            return "ok";
        }
        String asUpdate = refusal(() -> new SPARQLParser().parseUpdate(text, BASE));
        return asUpdate == null ? "ok" : "error\tquery: " + asQuery + " | update: " + asUpdate;
    }

    /** The first line of the parser's complaint, or null if it has none. */
    private static String refusal(Runnable parse) {
        try {
            parse.run();
            return null;
        } catch (LinkageError brokenInstallation) {
            throw brokenInstallation;
        } catch (RuntimeException | Error error) { // A bad Unicode escape is a plain Error.
            String message = error.getMessage() == null ? error.toString() : error.getMessage();
            return message.lines().findFirst().orElse("").replace('\t', ' ');
        }
    }
}

import com.paysched.client.PayschedClient;
import com.paysched.v1.ContractTerms;
import com.paysched.v1.ExportFormat;
import com.paysched.v1.SolveOptions;
import java.nio.file.Files;
import java.nio.file.Path;

/** Usage: Propose SCHEDULE SERVER [CONTRACTS_TO_TRY] */
public class Propose {
  public static void main(String[] args) throws Exception {
    var terms = ContractTerms.newBuilder().setForProposal(true).build();
    var options = SolveOptions.newBuilder();
    if (args.length > 2) {
      options.getBudgetBuilder().setIterations(Integer.parseInt(args[2]));
    }
    try (var client = PayschedClient.connect(args[1])) {
      var project = client.importProject(Path.of(args[0]), terms);
      project.getWarningsList().forEach(warning -> System.err.println(warning.getMessage()));
      var proposal = client.propose(project.getInstance(), options.build()).get();
      System.out.println(proposal.getVerdict().getHeadline());
      proposal.getVerdict().getSentencesList().forEach(System.out::println);
      for (var row : proposal.getRowsList()) {
        System.out.printf("price %,14.2f  gain %,12.2f  %s%n", row.getPrice(), row.getGain(), row.getName());
      }
      if (proposal.hasContract()) {
        var workbook = client.exportContract(proposal, ExportFormat.EXPORT_FORMAT_XLSX);
        Files.write(Path.of("contract.xlsx"), workbook.getContent().toByteArray());
      }
    }
  }
}

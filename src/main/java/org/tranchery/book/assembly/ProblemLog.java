package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.LOAN_ID;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.book.row.RowChecker;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Position;
import org.tranchery.job.result.ResultRow;
import org.tranchery.text.InputText;

/** Gathers the failures and the warnings of one portfolio or market. */
final class ProblemLog {
  /** The warnings are repeated on every result row. */
  private static final int MOST_WARNINGS = 20;

  private final JoinContext context;
  private final List<ResultRow.Failure> failures = new ArrayList<>(0);
  private final Set<String> warnings = new LinkedHashSet<>();

  ProblemLog(JoinContext context) {
    this.context = context;
  }

  String place(InputRow row) {
    return context.place(row);
  }

  boolean hasFailed() {
    return !failures.isEmpty();
  }

  void fail(Code code, String message, InputRow row) {
    fail(code, message, place(row));
  }

  void fail(Code code, String message, String place) {
    failures.add(new ResultRow.Failure(null, null, code.label(), message, place));
  }

  void fail(Refusal refusal, InputRow row) {
    failures.add(
        new ResultRow.Failure(
            null,
            null,
            refusal.code().label(),
            String.valueOf(refusal.getMessage()),
            Objects.requireNonNullElse(refusal.source(), place(row))));
  }

  /** The value, unless this log has a failure, and all that it holds. */
  <T extends Serializable> Checked<T> checked(@Nullable T value) {
    return new Checked<>(hasFailed() ? null : value, List.copyOf(failures), warnings());
  }

  /** Takes on a shared value's failures and warnings. */
  <T extends Serializable> @Nullable T use(Checked<T> shared) {
    failures.addAll(shared.failures());
    warnings.addAll(shared.warnings());
    return shared.value();
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void warn(String warning, InputRow row) {
    warn(place(row) + ": " + warning);
  }

  /** Warns once of all the rows that are suspect, in the words that the first gives. */
  void warnOf(
      List<InputRow> rows, Predicate<InputRow> suspect, Function<InputRow, String> warning) {
    InputRow first = null;
    int count = 0;
    for (InputRow row : rows) {
      if (suspect.test(row) && count++ == 0) {
        first = row;
      }
    }
    if (first != null) {
      warn(warning.apply(first) + (count > 1 ? " (rows like it: " + count + ")" : ""), first);
    }
  }

  List<String> warnings() {
    return warnings.stream().limit(MOST_WARNINGS).toList();
  }

  void addFailures(ProblemLog other) {
    failures.addAll(other.failures);
  }

  /** The group's rows; none, and a failure, if it has too many. */
  List<InputRow> read(RowGroup group) {
    if (!group.isPastLimit() || group.owner().equals(RowChecker.NO_OWNER)) {
      return group.read();
    }
    InputTable table = group.table();
    fail(
        Code.LIMIT,
        String.format(
            Locale.ROOT,
            "%s has %,d rows for %s %s, but the limit is %,d",
            table.label(),
            group.size(),
            table.owner.label(),
            InputText.quote(group.owner()),
            table.rowLimit()),
        group.first());
    return new ArrayList<>();
  }

  /** Adds what is wrong or doubtful in these rows of the group by themselves, or in their files. */
  void addProblems(RowGroup group, List<InputRow> rows) {
    int file = -1;
    for (InputRow row : rows) {
      if (row.file() != file) {
        file = row.file();
        warnings.addAll(context.files().get(file).doubts());
      }
    }
    warnOf(
        rows,
        row -> row.isShort() && row.hasNumbers(),
        row -> "the row has fewer cells than the header, so its last columns are taken as empty");
    int listed = 0;
    for (InputRow row : rows) {
      for (Problem problem : row.problems()) {
        fail(problem.code(), subject(group, row) + problem.message(), row);
      }
      if (!row.problems().isEmpty()
          && ++listed == RowGroup.MOST_BAD_ROWS
          && group.badRows() > listed) {
        fail(
            Code.BAD_ROW,
            "%s more bad rows of %s follow this one"
                .formatted(group.badRows() - listed, group.table().label()),
            row);
        return;
      }
    }
  }

  /** Adds each row whose obligor_id and loan_id, or whose tranche_id, an earlier row has. */
  void addRepeatedNames(RowGroup group, List<InputRow> rows) {
    Map<Object, InputRow> firsts = new HashMap<>();
    int listed = 0;
    for (InputRow row : rows) {
      // Which bad rows are kept past the limit depends on the batches, so none of them is compared.
      boolean compared =
          !row.name().isEmpty()
              && (row.problems().isEmpty() || group.badRows() <= RowGroup.MOST_BAD_ROWS);
      InputRow first = compared ? firsts.putIfAbsent(row.name(), row) : null;
      if (first != null && first.isFilled(LOAN_ID) && row.isFilled(LOAN_ID)) {
        firsts.putIfAbsent(List.of(row.name(), first.text(LOAN_ID)), first);
        first = firsts.putIfAbsent(List.of(row.name(), row.text(LOAN_ID)), row);
      }
      if (first != null && listed++ < RowGroup.MOST_BAD_ROWS) {
        fail(
            Code.DUPLICATE,
            "%s%s is repeated; it is also at %s%s"
                .formatted(
                    subject(group, row),
                    row.has(LOAN_ID) && first.has(LOAN_ID)
                        ? "loan_id " + row.shown(LOAN_ID)
                        : "the identifier",
                    place(first),
                    row.has(LOAN_ID) != first.has(LOAN_ID)
                        ? ". Give each of its loans a loan_id"
                        : ""),
            row);
      }
    }
  }

  BookEntry toEntry(@Nullable String portfolioId, List<Position> positions) {
    return BookEntry.failed(
        portfolioId,
        positions,
        failures.stream()
            .map(f -> new ResultRow.Failure(portfolioId, null, f.code(), f.message(), f.source()))
            .toList());
  }

  /** The start of a message about the row, which names its market, curve, obligor or tranche. */
  private static String subject(RowGroup group, InputRow row) {
    InputColumn name = group.table().name;
    String id = name == null ? group.owner() : row.name();
    return id.isEmpty() || group.table() == InputTable.PORTFOLIOS
        ? ""
        : (name == null ? group.table().owner : name).label() + " " + InputText.quote(id) + ": ";
  }
}

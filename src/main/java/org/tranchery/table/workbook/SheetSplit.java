package org.tranchery.table.workbook;

import java.io.IOException;
import java.util.List;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;

/**
 * All the rows of one sheet, whose zipped XML can be read only from its start.
 *
 * @param sheet its place among the workbook's, from 0
 * @param headerRow from 1; a title or notes may stand above it
 * @param mergedRanges such as B2:B9
 */
record SheetSplit(int sheet, int headerRow, List<String> mergedRanges, long rows) implements Split {
  @Override
  public RowCursor open(Header header, Storage storage) throws IOException {
    return new SheetCursor(new Workbook(header.file(), storage), header, this);
  }
}

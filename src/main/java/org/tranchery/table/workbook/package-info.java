/** Reads Excel workbooks. Start at {@link org.tranchery.table.workbook.WorkbookSurvey}. */
package org.tranchery.table.workbook;

#include "tools/srrpadm/import/sheet/reader.h"

#include "common/base/progress.h"
#include "tools/srrpadm/import/sheet/columns.h"
#include "tools/srrpadm/import/sheet/row.h"
#include "tools/srrpadm/import/sheet/survey.h"

/* Reads the next row, and moves the progress bar on. `shown` is the bytes that it has counted. */
static bool next_row(struct sheet *sheet, size_t *shown)
{
    size_t done = table_lines_bytes_read(&sheet->file.lines);
    if (done > *shown)
        progress_count(done - *shown);
    *shown = done;
    return table_file_next_row(&sheet->file);
}

static bool survey_rows(struct sheet *sheet)
{
    struct sheet_survey *survey = sheet_survey_start(sheet);
    size_t shown = 0, rows = 0;
    progress_start_bar("looking at the columns", table_lines_size(&sheet->file.lines));
    for (; next_row(sheet, &shown); rows++)
        sheet_survey_add_row(sheet, survey);
    if (sheet->file.lines.fault)
        return false;
    if (rows == 0)
        return findings_fault(sheet->findings,
                              (struct place){sheet->options->path, sheet->file.heading_line},
                              "there is no row below this heading");
    sheet_survey_finish(sheet, survey);
    return true;
}

static bool stage_rows(struct sheet *sheet)
{
    size_t shown = 0;
    table_file_rewind(&sheet->file);
    stage_start_file(sheet->stage, sheet->options->path, IMPORT_FORM_TABLE);
    progress_start_bar("reading rows", table_lines_size(&sheet->file.lines));
    while (next_row(sheet, &shown))
        sheet_stage_row(sheet);
    return !sheet->file.lines.fault;
}

static bool read_file(struct sheet *sheet, FILE *out)
{
    if (!table_file_open(&sheet->file, sheet->options->path) || !sheet_find_columns(sheet) ||
        !survey_rows(sheet))
        return false;
    if (out)
        sheet_print_columns(sheet, out);
    if (out && sheet->file.lines.legacy_line)
        fprintf(out, "text that is not UTF-8, first on line %zu, is read as Windows-1252\n",
                sheet->file.lines.legacy_line);
    return stage_rows(sheet);
}

bool sheet_read(const struct sheet_options *options, struct import_stage *stage,
                struct findings *findings, FILE *out, struct sheet_contents *contents)
{
    struct sheet sheet = {.options = options, .findings = findings, .stage = stage};
    const struct table_lines *lines = &sheet.file.lines;
    bool is_read = read_file(&sheet, out);
    progress_clear();
    if (lines->fault)
        findings_fault(findings, (struct place){options->path, lines->fault_line}, "%s",
                       lines->fault);
    *contents = (struct sheet_contents){sheet_column_of(&sheet, SHEET_EXPIRES),
                                        sheet_column_of(&sheet, SHEET_NAME_SERVERS),
                                        sheet_column_of(&sheet, SHEET_SECRET)};
    table_file_close(&sheet.file);
    arena_free(&sheet.arena);
    return is_read;
}

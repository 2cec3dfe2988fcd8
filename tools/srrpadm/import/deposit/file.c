#include "tools/srrpadm/import/deposit/file.h"

#include "common/base/file.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "tools/srrpadm/deposit/namespaces.h"
#include "tools/srrpadm/import/deposit/values.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define OBJECT_BYTES ((size_t)1024 * 1024)
#define OBJECT_LIMITS                                                                              \
    {                                                                                              \
        .depth = 32, .elements = 5000, .attributes = 32                                            \
    }
/* RFC 8909 allows 13 characters, and not every writer keeps to that. */
#define ID_LIMIT 100

#define CSV_NAMESPACES "urn:ietf:params:xml:ns:csv"

#define TAR_MARK_AT 257
#define START_BYTES 512

static bool refuse_file(const struct deposit_file *file, struct findings *findings,
                        const char *cause)
{
    return findings_fault(findings, (struct place){file->path, 0}, "%s", cause);
}

static bool copy_all(FILE *source, FILE *copy)
{
    char bytes[BUFSIZ];
    size_t length = sizeof bytes;
    while (length == sizeof bytes) {
        length = fread(bytes, 1, sizeof bytes, source);
        if (ferror(source) || fwrite(bytes, 1, length, copy) != length)
            return false;
    }
    return fflush(copy) == 0;
}

static bool replace_with_copy(struct deposit_file *file, struct findings *findings)
{
    FILE *source = file->stream;
    int descriptor = file_open_temporary(file_temporary_folder());
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    bool is_copied = file->stream && copy_all(source, file->stream);
    if (!is_copied)
        findings_fault(findings, (struct place){file->path, 0},
                       "cannot copy it to a temporary file in %s: %s", file_temporary_folder(),
                       strerror(errno));
    fclose(source);
    return is_copied;
}

bool deposit_file_open(struct deposit_file *file, struct findings *findings)
{
    struct stat status;
    file->stream =
        text_equal(file->path, "-") ? fdopen(dup(STDIN_FILENO), "rb") : fopen(file->path, "rbe");
    if (!file->stream || fstat(fileno(file->stream), &status) != 0)
        return refuse_file(file, findings, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return refuse_file(file, findings, "it is a folder; name the .xml files in it");
    if (!S_ISREG(status.st_mode) && !replace_with_copy(file, findings))
        return false;
    if (fstat(fileno(file->stream), &status) != 0)
        return refuse_file(file, findings, strerror(errno));
    file->size = (size_t)status.st_size;
    return true;
}

bool deposit_file_read(const struct deposit_file *file, struct findings *findings,
                       const char *doing, struct xml_stream handlers)
{
    if (fseek(file->stream, 0, SEEK_SET) != 0)
        return refuse_file(file, findings, strerror(errno));
    struct arena arena = {0};
    handlers.namespaces = deposit_namespaces;
    handlers.limits = (struct xml_limits)OBJECT_LIMITS;
    handlers.tree_bytes = OBJECT_BYTES;
    handlers.count_bytes = progress_count;
    progress_start_bar(doing, file->size);
    struct xml_fault fault = xml_stream_read(&arena, &handlers, file->stream);
    progress_clear();
    if (fault.cause)
        findings_fault(findings, (struct place){file->path, fault.line},
                       "%s; the rest of the file is not read", fault.cause);
    arena_free(&arena);
    return !fault.cause;
}

/*
 * A packet's first byte has its top bit set, as only a byte-order mark's has in XML. The later
 * parts of a split message can be told only by their names.
 */
static bool is_openpgp(const char *path, const char *start)
{
    unsigned char first = (unsigned char)*start;
    if (text_equal(strrchr(path, '.'), ".ryde") && first != '<')
        return true;
    return (first >= 0x80 && first < 0xef) || text_starts(start, "-----BEGIN PGP");
}

/* What the file is and what to do about it, if its first bytes show that it is not XML; or NULL. */
static const char *describe_packing(const char *path, const char *start)
{
    static const struct {
        const char *mark, *advice;
    } packings[] = {
        {"\x1f\x8b", "it is compressed; unpack it with gunzip, and import the .xml file"},
        {"BZh", "it is compressed; unpack it with bunzip2, and import the .xml file"},
        {"\3757zXZ", "it is compressed; unpack it with unxz, and import the .xml file"},
        {"\x28\xb5\x2f\xfd", "it is compressed; unpack it with unzstd, and import the .xml file"},
        {"PK\3\4", "it is a ZIP archive; unpack it with unzip, and import the .xml file"},
    };
    for (size_t i = 0; i < COUNT(packings); i++)
        if (text_starts(start, packings[i].mark))
            return packings[i].advice;
    if (is_openpgp(path, start))
        return "it is OpenPGP data, such as a .ryde or .sig file; check the signature with gpg "
               "--verify, open the .ryde file with gpg --decrypt FILE | tar -xf -, and import the "
               ".xml file";
    if (text_starts(start + TAR_MARK_AT, "ustar") && strlen(start) < TAR_MARK_AT)
        return "it is a tar archive; unpack it with tar -xf, and import the .xml file";
    return NULL;
}

static bool check_start(const struct deposit_file *file, struct findings *findings)
{
    char start[START_BYTES + 1] = "";
    if (fseek(file->stream, 0, SEEK_SET) != 0)
        return refuse_file(file, findings, strerror(errno));
    if (fread(start, 1, START_BYTES, file->stream) == 0)
        return refuse_file(file, findings, ferror(file->stream) ? strerror(errno) : "it is empty");
    const char *packing = describe_packing(file->path, start);
    return !packing || refuse_file(file, findings, packing);
}

struct identifying {
    struct arena *arena;
    struct deposit_file *file;
    struct findings *findings;
    bool has_watermark, has_header;
    bool is_refused;
};

static void refuse(struct identifying *identifying, size_t line, const char *cause)
{
    findings_fault(identifying->findings, (struct place){identifying->file->path, line}, "%s",
                   cause);
    identifying->is_refused = true;
}

static const char *read_id(struct identifying *identifying, const struct xml_element *root,
                           const char *attribute)
{
    const char *id = xml_attribute(root, attribute);
    if (!id || !*id)
        return NULL;
    id = unicode_trim(arena_string(identifying->arena, id));
    if (!*id || strlen(id) > ID_LIMIT || unicode_has_control(id))
        refuse(identifying, root->line,
               arena_format(identifying->arena, "the deposit's %s must be text of 1 to %d bytes",
                            attribute, ID_LIMIT));
    return id;
}

static void read_root(struct identifying *identifying, const struct xml_element *root)
{
    struct deposit_file *file = identifying->file;
    const char *word = xml_attribute(root, "type");
    int type = word ? text_choice(word, deposit_type_words) : -1;
    file->line = root->line;
    file->type = type < 0 ? DEPOSIT_FULL : (enum deposit_type)type;
    file->id = read_id(identifying, root, "id");
    file->previous_id = read_id(identifying, root, "prevId");
    if (type < 0)
        refuse(identifying, root->line, "the deposit's type must be FULL, DIFF or INCR");
    if (!file->id)
        refuse(identifying, root->line, "the deposit has no id");
    if (file->type == DEPOSIT_DIFFERENTIAL && !file->previous_id)
        refuse(identifying, root->line,
               "the differential deposit has no prevId, which says what it follows");
}

static void check_root(struct identifying *identifying, const struct xml_element *root)
{
    if (text_equal(root->name, "rde:deposit"))
        read_root(identifying, root);
    else if (text_equal(root->name, "rdeReport:report"))
        refuse(identifying, root->line,
               "it is the report on a deposit, and has only its counts; import the deposit itself");
    else
        refuse(identifying, root->line,
               text_join(identifying->arena, "it is not an escrow deposit: its root is <",
                         root->name, ">, and not <deposit> in the namespace ",
                         deposit_namespaces[DEPOSIT_RDE].uri));
}

static enum xml_stream_choice choose(void *context, const struct xml_element *element,
                                     const struct xml_element *parent)
{
    struct identifying *identifying = context;
    if (!parent)
        check_root(identifying, element);
    if (identifying->is_refused)
        return XML_STREAM_STOP;
    if (!parent || text_equal(element->name, "rde:contents") ||
        text_equal(element->name, "rdeHeader:header"))
        return XML_STREAM_ENTER;
    if (text_equal(element->name, "rde:watermark") || text_equal(element->name, "rdeHeader:tld") ||
        text_equal(element->name, "rde:rdeMenu"))
        return XML_STREAM_TAKE;
    return XML_STREAM_SKIP;
}

static void read_watermark(struct identifying *identifying, const struct xml_element *element)
{
    struct arena *arena = identifying->arena;
    identifying->has_watermark = true;
    if (!deposit_parse_time(arena, deposit_token(arena, element), &identifying->file->watermark) ||
        !identifying->file->watermark)
        refuse(identifying, element->line,
               "the watermark is not a time such as 2030-01-31T00:00:00Z");
}

static void read_zone(struct identifying *identifying, const struct xml_element *element)
{
    struct arena *arena = identifying->arena;
    struct name_fault fault;
    const char *text = xml_collapse(arena, element->text);
    identifying->has_header = true;
    identifying->file->zone_line = element->line;
    /* People write ".example" for a top-level domain. */
    const char *zone = name_parse_zone(arena, text + (text[0] == '.' && text[1]), &fault);
    identifying->file->zone = zone ? arena_string(arena, zone) : NULL;
}

static void read_menu(struct identifying *identifying, const struct xml_element *menu)
{
    for (const struct xml_element *at = xml_child(menu, "rde:objURI"); at;
         at = xml_next_of_name(at))
        if (text_starts(xml_collapse(identifying->arena, at->text), CSV_NAMESPACES)) {
            refuse(
                identifying, at->line,
                "the deposit is in the CSV model of RFC 9022, and only the XML model can be "
                "imported; ask the registry for that, or give its table of domains to import-csv");
            return;
        }
}

static bool take(void *context, struct arena *arena, const struct xml_element *element,
                 const struct xml_element *parent)
{
    (void)arena, (void)parent;
    struct identifying *identifying = context;
    if (text_equal(element->name, "rde:watermark"))
        read_watermark(identifying, element);
    else if (text_equal(element->name, "rde:rdeMenu"))
        read_menu(identifying, element);
    else
        read_zone(identifying, element);
    return !identifying->is_refused && !(identifying->has_watermark && identifying->has_header);
}

bool deposit_file_identify(struct arena *arena, struct deposit_file *file,
                           struct findings *findings)
{
    struct identifying identifying = {.arena = arena, .file = file, .findings = findings};
    if (!check_start(file, findings) ||
        !deposit_file_read(
            file, findings, "finding the header",
            (struct xml_stream){.choose = choose, .take = take, .context = &identifying}))
        return false;
    if (!identifying.is_refused && !identifying.has_watermark)
        refuse(&identifying, file->line, "the deposit has no watermark");
    return !identifying.is_refused;
}

#include "srrpd/epp/extensions/fee_check.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/registry/operations/quote.h"
#include "srrpd/epp/extensions/fee_values.h"
#include "srrpd/epp/values.h"

/* These bound the reply, which repeats each command for each name. */
#define COMMAND_LIMIT 16
#define QUOTE_LIMIT 2000
#define CUSTOM_NAME_LIMIT 64

/* By enum quote_command, and then one for which there is never a quote. */
static const char *const command_words[] = {"create", "renew",  "transfer", "restore",
                                            "update", "delete", "custom",   NULL};

static const struct xml_rule command_rule = {
    XML_SEQUENCE,
    XML_ATTRIBUTES({"name", true, command_words, 0}, {.name = "customName"}, {.name = "phase"},
                   {.name = "subphase"}),
    XML_CHILDREN(EPP_OPTIONAL("fee:period", epp_period_rule))};
const struct xml_rule epp_fee_check_rule = {
    XML_SEQUENCE, XML_CHILDREN(EPP_OPTIONAL("fee:currency", epp_text_rule),
                               EPP_ONE_OR_MORE("fee:command", command_rule))};

struct fee_question {
    unsigned command;        /* its place in command_words */
    const char *custom_name; /* NULL unless the command is "custom" */
    int64_t months;          /* 0 for the default period */
    bool in_months;          /* the unit in which it was asked */
    const char *reason;      /* why no name has a quote for it; or NULL */
};

struct fee_answer {
    struct quote_subject subject;
    struct fees *fees; /* for each question; NULL if the name has no price */
    bool *is_standard; /* for each question */
};

static bool check_no_phase(struct epp_request *request, const struct xml_element *element)
{
    if (xml_attribute(element, "phase"))
        return epp_refuse(request, 2004, element, "the registry has no launch phases");
    return !xml_attribute(element, "subphase") ||
           epp_refuse(request, 2003, element, "a subphase needs the attribute phase");
}

static const char *read_custom_name(struct epp_request *request, const struct xml_element *element)
{
    const char *name = xml_attribute(element, "customName");
    if (!name || !*name)
        epp_refuse(request, 2003, element, "a custom command needs the attribute customName");
    else if (unicode_length(name) > CUSTOM_NAME_LIMIT)
        epp_refuse(request, 2306, element, "customName may have at most %d characters",
                   CUSTOM_NAME_LIMIT);
    return name;
}

static struct fee_question read_question(struct epp_request *request,
                                         const struct xml_element *element)
{
    const char *word = xml_attribute(element, "name");
    const struct xml_element *period = xml_child(element, "fee:period");
    struct fee_question question = {.command = (unsigned)text_choice(word, command_words),
                                    .months = epp_read_period(request, period)};
    question.in_months = question.months && text_equal(xml_attribute(period, "unit"), "m");
    if (check_no_phase(request, element) && text_equal(word, "custom"))
        question.custom_name = read_custom_name(request, element);
    return question;
}

void epp_read_fee_check(struct epp_request *request, const struct xml_element *check, void *data)
{
    struct epp_fee_check *fee_check = data;
    epp_check_currency(request, check);
    for (const struct xml_element *element = xml_child(check, "fee:command");
         element && call_ok(request->call); element = xml_next_of_name(element)) {
        fee_check->questions = arena_grow(request->call->arena, fee_check->questions,
                                          fee_check->question_count, sizeof *fee_check->questions);
        fee_check->questions[fee_check->question_count++] = read_question(request, element);
    }
    if (fee_check->question_count > COMMAND_LIMIT)
        epp_refuse(request, 2306, check, "it may have at most %d commands", COMMAND_LIMIT);
    if (fee_check->question_count * request->checked_count > QUOTE_LIMIT)
        epp_refuse(request, 2306, check, "the names times the commands may be at most %d",
                   QUOTE_LIMIT);
}

static int64_t months_of(const struct epp_fee_check *check, const struct fee_question *question)
{
    return question->months ? question->months : check->default_months;
}

static const char *find_obstacle(struct call *call, const struct fee_question *question)
{
    bool adds_period = question->command == QUOTE_CREATE || question->command == QUOTE_RENEW ||
                       question->command == QUOTE_TRANSFER;
    if (question->custom_name)
        return "There are no custom commands";
    if (adds_period && !quote_allows_period(call, question->months))
        return arena_format(call->arena, "The longest period is %d months",
                            (int)call->config->maximum_period);
    return NULL;
}

static struct fee_answer answer_for(struct call *call, const struct epp_fee_check *check,
                                    const char *name)
{
    struct fee_answer answer = {0};
    if (!name || !quote_find_subject(call, name, &answer.subject))
        return (struct fee_answer){0};
    answer.fees = arena_allocate(call->arena, check->question_count * sizeof *answer.fees);
    answer.is_standard = arena_allocate(call->arena, check->question_count * sizeof(bool));
    for (size_t i = 0; i < check->question_count; i++) {
        const struct fee_question *question = &check->questions[i];
        if (question->reason)
            continue;
        answer.fees[i] =
            quote_fees(call, &answer.subject, question->command, months_of(check, question));
        answer.is_standard[i] = quote_is_standard(call, &answer.subject, question->command);
    }
    return answer;
}

void epp_quote_fees(struct call *call, struct epp_request *request, void *data)
{
    struct epp_fee_check *check = data;
    check->default_months = call->config->default_period;
    for (size_t i = 0; i < check->question_count; i++)
        check->questions[i].reason = find_obstacle(call, &check->questions[i]);
    check->answers = arena_allocate(call->arena, request->checked_count * sizeof *check->answers);
    for (size_t i = 0; i < request->checked_count && call_ok(call); i++)
        check->answers[i] = answer_for(call, check, request->checked[i].name);
}

static void write_command(struct xml_writer *writer, const struct epp_fee_check *check,
                          const struct fee_answer *answer, size_t number)
{
    const struct fee_question *question = &check->questions[number];
    xml_open(writer, "fee:command");
    xml_set(writer, "name", command_words[question->command]);
    xml_set(writer, "customName", question->custom_name);
    if (!question->reason)
        xml_set(writer, "standard", answer->is_standard[number] ? "1" : "0");
    if (question->command != QUOTE_RESTORE)
        epp_write_fee_period(writer, months_of(check, question), question->in_months);
    epp_write_fees(writer, &answer->fees[number]);
    xml_add_element(writer, "fee:reason", question->reason);
    xml_close(writer, "fee:command");
}

static bool is_complete(const struct epp_fee_check *check, const struct fee_answer *answer)
{
    for (size_t i = 0; i < check->question_count; i++)
        if (check->questions[i].reason)
            return false;
    return answer->fees != NULL;
}

static void write_answer(struct xml_writer *writer, const struct epp_fee_check *check,
                         const struct epp_checked *checked, const struct fee_answer *answer)
{
    xml_open(writer, "fee:cd");
    xml_set(writer, "avail", is_complete(check, answer) ? "1" : "0");
    xml_add_element(writer, "fee:objID", checked->sent);
    if (answer->fees) {
        xml_add_element(writer, "fee:class",
                        quote_is_premium(&answer->subject) ? "premium" : "standard");
        for (size_t i = 0; i < check->question_count; i++)
            write_command(writer, check, answer, i);
    } else {
        xml_add_element(writer, "fee:reason", "This name cannot be registered here");
    }
    xml_close(writer, "fee:cd");
}

void epp_write_fee_check(struct epp_request *request, void *data)
{
    const struct epp_fee_check *check = data;
    struct xml_writer *writer = epp_add_fee_part(request, "fee:chkData");
    for (size_t i = 0; i < request->checked_count; i++)
        write_answer(writer, check, &request->checked[i], &check->answers[i]);
}

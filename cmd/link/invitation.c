/* Her first screen: who asks, why, and for what. */
#include "base/clock.h"
#include "base/text.h"
#include "cli/show/json.h"
#include "inquiry/roster.h"
#include "ledger/amount.h"
#include "link/screens.h"

static struct amount_text money(const struct charter_message *charter, uint64_t amount)
{
    return amount_format(amount, (unsigned)charter->decimals);
}

static struct amount_text public_limit(const struct charter_message *charter,
                                       const struct invitation_message *terms, enum figure figure)
{
    struct question_message question = {.figures = terms->figures, .limits = terms->limits};
    return amount_format(question_public_limit(&question, figure),
                         figure_is_money(figure) ? (unsigned)charter->decimals : 0);
}

static void as_json(struct writer *out, const struct charter_message *charter,
                    const struct invitation *invitation)
{
    const struct invitation_message *terms = &invitation->terms;
    json_open(out, NULL, '{');
    json_text(out, "originator", invitation->originator.name);
    json_text(out, "desk", terms->desk);
    json_text(out, "purpose", terms->purpose);
    json_bool(out, "look", invitation_is_look(terms));
    json_open(out, "asks", '[');
    FOR_EACH_FIGURE (figure, question_figures(terms->figures)) {
        bool public = terms->figures.public_limits & FIGURE_BIT(figure);
        json_open(out, NULL, '{');
        json_text(out, "figure", figure_name(figure));
        json_text(out, "kind",
                  terms->figures.opened ? "value"
                  : public              ? "public-limit"
                                        : "private-limit");
        if (public)
            json_text(out, "limit", public_limit(charter, terms, figure).text);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_text(out, "currency", charter->currency);
    if (terms->hold) {
        json_text(out, "hold", money(charter, terms->hold).text);
        json_text(out, "hold_instalment", money(charter, terms->hold_instalment).text);
    }
    json_text(out, "min_coverage", amount_format(terms->min_coverage, COVERAGE_DECIMALS).text);
    json_text(out, "expires", clock_format(terms->expires).text);
    if (*terms->return_url)
        json_text(out, "return_url", terms->return_url);
    json_end(out);
}

static void describe_question(struct writer *out, const struct charter_message *charter,
                              const struct invitation_message *terms)
{
    FOR_EACH_FIGURE (figure, question_figures(terms->figures)) {
        const char *what = figure_words[figure].description;
        if (terms->figures.opened)
            write_format(out, "  - %s\n", what);
        else if (terms->figures.private_limits & FIGURE_BIT(figure))
            write_format(out, "  - whether %s is within a limit that you cannot see\n", what);
        else
            write_format(out, "  - whether %s is at most %s%s%s\n", what,
                         public_limit(charter, terms, figure).text,
                         figure_is_money(figure) ? " " : "",
                         figure_is_money(figure) ? charter->currency : "");
    }
}

static void as_text(struct writer *out, const struct charter_message *charter,
                    const struct invitation *invitation)
{
    const struct invitation_message *terms = &invitation->terms;
    const char *name = invitation->originator.name;
    bool look = invitation_is_look(terms);
    write_format(out,
                 look ? "%s offers to show you what lenders report about you.\n"
                      : "%s asks about your debts.\n",
                 name);
    if (*terms->purpose) {
        write_format(out, "Its reason: ");
        write_escaped(out, span_of_text(terms->purpose));
        write_format(out, "\n");
    }
    write_format(out, look ? "It will learn only that you looked.\n" : "It will learn:\n");
    describe_question(out, charter, terms);
    if (!look)
        write_format(out,
                     "It is not told whom you owe%s. You see what each lender reports before "
                     "you send anything more.\n",
                     terms->figures.opened ? "" : ", or the amounts");
    if (terms->hold)
        write_format(out,
                     "It will hold a loan of %s %s in your name, at %s a month, which other "
                     "lenders count as your debt unless it is released.\n",
                     money(charter, terms->hold).text, charter->currency,
                     money(charter, terms->hold_instalment).text);
    if (terms->min_coverage < FULL_COVERAGE && !look)
        write_format(out, "It will go on if only %u%% of the lenders answer.\n",
                     (unsigned)(terms->min_coverage / (FULL_COVERAGE / 100)));
    write_format(out, "Go on only if you yourself are %s %s now.\n",
                 look ? "asking this of" : "applying to", name);
}

void show_invitation(struct writer *out, const struct charter_message *charter,
                     const struct invitation *invitation, bool json)
{
    (json ? as_json : as_text)(out, charter, invitation);
}

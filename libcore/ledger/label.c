/* Recognising the words that mark totals and notes. */
#include "ledger/label.h"

#include <string.h>

#include "base/error.h"
#include "ledger/words.h"

static const char total_words[] =
    "total|totals|subtotal|subtotals|grandtotal|sum|summe|gesamt|gesamtsumme|gesamtergebnis|"
    "insgesamt|zwischensumme|totaal|eindtotaal|totale|totaux|totales|totais|totalt|somme|soma|suma|"
    "summa|razem|celkem|toplam|jumlah|yhteensä|összesen|итого|итог|всего|разом|σύνολο|المجموع|"
    "الإجمالي|合计|总计|小计|共计|总额|总和|汇总|合計|總計|総計|小計|計|합계|총계|รวม|tổng|कुल";

static const char carry_words[] =
    "forward|carried|brought|übertrag|reporter|transporte|перенос|承前|过次|繰越";

static const char closed_words[] =
    "closed|rejected|declined|denied|cancelled|canceled|void|voided|repaid|settled|written|"
    "withdrawn|reversed|geschlossen|abgelehnt|storniert|getilgt|cerrado|rechazado|cancelado|"
    "liquidado|encerrado|quitado|clôturé|soldé|refusé|annulé|chiuso|estinto|lunas|ditolak|закрыт|"
    "погашен|отказ|结清|拒绝|核销|完済";

/* Words that may come before one of those. */
static const char leading_words[] = "grand|sub|sous|net|report|overall|gran|genel|общий";

enum {
    MAX_LABEL_SIZE = 80,
    FIRST_EAST_ASIAN_BYTE = 0xE3 /* in UTF-8 */
};

enum total_label label_of_total(struct span cell)
{
    static const char separators[] = " *=-_.,";
    char folded[MAX_FOLDED_SIZE], *rest;
    /* SUM-001 and TOTAL7 are ids; a label has a digit only among other words. */
    if (cell.size == 0 || cell.size > MAX_LABEL_SIZE || is_digit(cell.data[0]) ||
        (is_digit(cell.data[cell.size - 1]) && !label_is_prose(cell)) || !text_fold(folded, cell))
        return NO_LABEL;
    folded[strcspn(folded, "(:")] = 0;
    if ((uint8_t)folded[0] >= FIRST_EAST_ASIAN_BYTE)
        text_remove(folded, " "); /* a label is often spread over its cell, as in "合 计" */

    const char *word = strtok_r(folded, separators, &rest);
    if (word && text_among(word, leading_words))
        word = strtok_r(NULL, separators, &rest);
    if (!word || !text_among(word, total_words))
        return NO_LABEL;
    const char *next = strtok_r(NULL, separators, &rest);
    if (!next)
        return CLEAR_LABEL;
    return label_is_prose(cell) ? POSSIBLE_LABEL : NO_LABEL;
}

bool label_mentions_total(struct span cell)
{
    return cell.size && cell.size <= MAX_LABEL_SIZE &&
           (memchr(cell.data, ' ', cell.size) || cell.data[cell.size - 1] >= 0x80 ||
            cell.data[0] >= 0x80 || cell.data[0] == '*') &&
           (text_mentions(cell, total_words) || text_mentions(cell, carry_words));
}

bool label_is_carry(struct span cell)
{
    struct words words;
    TRY(cell.size >= 3 && cell.size <= MAX_LABEL_SIZE && !is_digit(cell.data[0]));
    words_split(&words, cell);
    for (size_t i = 1; i < words.count; i++) {
        const struct token *word = &words.tokens[i];
        if (word->before == '/'
                ? text_among(word[-1].text, "b|c") && text_among(word->text, "f|fwd")
                : text_among(word[-1].text, "carried|carry|brought") &&
                      text_among(word->text, "forward|fwd|over"))
            return true;
    }
    return words.count <= 2 && words_mention(&words, "übertrag|reporter|перенос|承前|过次|繰越");
}

bool label_mentions_closed(struct span cell)
{
    return text_mentions(cell, closed_words);
}

bool label_is_rule(struct span cell)
{
    for (size_t i = 0; i < cell.size; i++)
        TRY(cell.data[i] && strchr("-=_+.*` ", cell.data[i]));
    return true;
}

bool label_is_ditto(struct span cell, bool after_code)
{
    char folded[MAX_FOLDED_SIZE];
    TRY(cell.size && cell.size < 16 && !is_digit(cell.data[cell.size - 1]) &&
        text_fold(folded, cell));
    text_remove(folded, " -.");
    return text_among(folded, "\"|\"\"|''|,,|〃|”|“|„|»|′′|//|同上|仝|상동") ||
           (after_code && text_among(folded, "do|ditto|dito|dto|idem|ídem|same|sameasabove|тоже"));
}

enum side label_side(struct span cell)
{
    char folded[MAX_FOLDED_SIZE];
    if (!cell.size || !text_fold(folded, cell))
        return NO_SIDE;
    text_remove(folded, ". ");
    if (text_among(folded,
                   "d|dr|db|dt|s|+|debit|débit|debito|débito|debet|debe|dare|soll|wn|borç|д|дт|"
                   "дебет|مدين|借|借方|차변"))
        return DEBIT;
    return text_among(folded,
                      "c|cr|ct|h|k|-|credit|crédit|credito|crédito|kredit|haber|avere|haben|ma|"
                      "alacak|к|кт|кредит|دائن|贷|貸|贷方|貸方|대변")
               ? CREDIT
               : NO_SIDE;
}

bool label_is_no_id(struct span cell)
{
    char text[16];
    if (label_is_rule(cell))
        return true;
    if (cell.size >= sizeof text || is_digit(cell.data[cell.size - 1]))
        return false;
    *(char *)mempcpy(text, cell.data, cell.size) = 0;
    return text_among(text, "NULL|null|(null)|[NULL]|\\N|N/A|n/a|<NA>|NaN|nan|None|(blank)|–|—");
}

bool label_is_prose(struct span cell)
{
    /* Two words with no digit in them, or one with a colon or an opening bracket. */
    if (!cell.size || (!memchr(cell.data, ' ', cell.size) && !memchr(cell.data, ':', cell.size)))
        return false;
    size_t words = 0, letters = 0;
    bool plain = true;
    for (size_t i = 0; i <= cell.size; i++) {
        int c = i < cell.size ? cell.data[i] : ' ';
        if (c == ';' || c == '|' || c == '\t')
            return false; /* more likely a row with another delimiter */
        if (c == ' ' || c == ':') {
            words += plain && letters >= 2;
            letters = 0;
            plain = true;
        }
        letters += c >= 0x80 || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        plain = plain && !is_digit(c);
    }
    return words >= 2 || (words && (cell.data[0] == '(' || memchr(cell.data, ':', cell.size)));
}

/* Reading a remark by its form. Text of no known form is unknown, which is the safe answer, so the
 * lists of words only sharpen what the form suggests. */
#include "ledger/remark.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "ledger/label.h"
#include "ledger/words.h"

enum {
    MAX_SHORT_WORDS = 5,
    MAX_STAMP_WORDS = 8
};

static const char failure_words[] =
    "error|errors|err|fatal|failed|failure|exception|traceback|timeout|timed|aborted|killed|lost|"
    "terminated|interrupted|cancelled|canceled|truncated|exceeded|limit|limited|incomplete|msg|"
    "sqlstate|warning|fehler|abgebrochen|abbruch|erreur|échec|errore|erro|falha|fallo|fout|błąd|"
    "hata|gagal|ошибка|خطأ|错误|失败|超时|エラー|失敗|오류";

static const char row_words[] =
    "row|rows|record|records|lines|entries|zeilen|datensätze|sätze|lignes|enregistrements|filas|"
    "registros|linhas|righe|rijen|regels|wierszy|rekordów|řádků|rader|satır|kayıt|baris|строк|"
    "строки|"
    "записей|записи|条|行|记录|รายการ";

static const char count_words[] = "count|items|loans|accounts|customers|users|borrowers|clients|"
                                  "members|anzahl|kunden|clientes|笔|件|건|人数";

static const char page_words[] = "page|pg|seite|blatt|página|pagina|pág|strona|strana|sida|side|"
                                 "sayfa|halaman|trang|стр|страница|صفحة|页|頁|ページ|페이지";

static bool is_whole(const char *number)
{
    size_t first = strspn(number, "0123456789");
    for (const char *at = number + first; *at; at += 4)
        TRY(first <= 3 && strchr(".,'", *at) && strspn(at + 1, "0123456789") == 3);
    return true;
}

static uint64_t whole_of(const char *number)
{
    uint64_t value = 0;
    for (; *number; number++)
        if (is_digit(*number) && value < UINT64_MAX / 16)
            value = 10 * value + (uint64_t)(*number - '0');
    return value;
}

static bool is_year(const char *number)
{
    return strlen(number) == 4 && whole_of(number) >= 1990 && whole_of(number) < 2100;
}

static bool is_moment(const struct words *words, size_t i)
{
    const struct token *token = &words->tokens[i];
    TRY(token->is_number);
    /* 30 November 2026, November 30, 2026, 30-Nov-26, and 2026年11月 */
    bool after_day =
        (i >= 2 && token[-2].is_number && strlen(token[-2].text) <= 2 && !token[-1].is_number) ||
        (i >= 2 && token[-1].is_number && strlen(token[-1].text) <= 2);
    bool before_month = i + 2 < words->count && is_unspaced(token[1].text) && token[2].is_number;
    return text_is_date(span_of_text(token->text)) || strchr(token->text, ':') ||
           (is_year(token->text) && (after_day || before_month)) ||
           (after_day && token->before == '-');
}

/* Like ORA-01555: or SQL0911N, at the start of the line. */
static bool has_error_code(const struct words *words)
{
    const struct token *token = words->tokens;
    return words->count >= 4 && !token[0].is_number && strlen(token[0].text) <= 5 &&
           !is_unspaced(token[0].text) && token[1].is_number && strlen(token[1].text) >= 4 &&
           !strpbrk(token[1].text, ".,/:-") && (token[1].before == '-' || !token[1].before) &&
           (token[2].before == ':' || !token[2].before);
}

/* "Page 3", and in any language "word 1 word 2" or "word 1/2". */
static enum remark_kind page_of(const struct words *words, const char *const *numbers, size_t count)
{
    const char *slash = count ? strchr(numbers[count - 1], '/') : NULL;
    const char *last = slash ? slash + 1 : count >= 2 ? numbers[count - 1] : NULL;
    bool named = count && words_mention(words, page_words);
    if (!last || (!slash && count > 2))
        return named ? REMARK_PAGE : REMARK_UNKNOWN;
    uint64_t page = strtoull(numbers[count - (slash ? 1 : 2)], NULL, 10);
    bool formed = count == (slash ? 1 : 2) && words->count <= (slash ? 2 : 4) &&
                  !words->tokens[0].is_number && words->tokens[words->count - 1].is_number;
    if (!(named || formed) || !is_whole(last) || !page || page > whole_of(last))
        return REMARK_UNKNOWN;
    return page < whole_of(last) ? REMARK_EARLY_PAGE : REMARK_PAGE;
}

static bool promises_pages(const struct words *words)
{
    const struct token *end = words->tokens + words->count;
    for (const struct token *page = words->tokens + 1; page < end; page++) {
        if (!page->is_number || !word_among(page[-1].text, page_words))
            continue;
        const char *slash = strchr(page->text, '/'), *last = slash ? slash + 1 : "";
        if (page + 1 < end && page[1].before == '/')
            last = page[1].text;
        else if (page + 2 < end &&
                 text_among(page[1].text, "of|von|de|di|sur|van|av|af|z|из|dari|共"))
            last = page[2].text;
        return strtoull(page->text, NULL, 10) < strtoull(last, NULL, 10);
    }
    return false;
}

static bool is_beside_count_word(const struct words *words, size_t i)
{
    for (size_t near = i > 2 ? i - 2 : 0; near <= i + 1 && near < words->count; near++)
        if (word_among(words->tokens[near].text, row_words) ||
            word_among(words->tokens[near].text, count_words))
            return true;
    return false;
}

struct remark remark_read(struct span text)
{
    struct words words;
    struct remark remark = {REMARK_UNKNOWN};
    const char *numbers[MAX_TOKENS], *counted = NULL;
    size_t count = 0, moments = 0, words_after = 0;
    words_split(&words, text);
    for (size_t i = 0; i < words.count; i++) {
        const struct token *token = &words.tokens[i];
        remark.words += !token->is_number;
        words_after += moments && !token->is_number && strlen(token->text) > 3;
        if (is_moment(&words, i))
            moments++;
        else if (token->is_number)
            numbers[count++] = token->text;
        else
            continue;
        if (count && numbers[count - 1] == token->text && !counted && is_whole(token->text) &&
            is_beside_count_word(&words, i))
            counted = token->text;
    }
    if (count && !moments && numbers[count - 1] != counted &&
        strlen(numbers[count - 1]) < sizeof remark.amount)
        memcpy(remark.amount, numbers[count - 1], strlen(numbers[count - 1]) + 1);

    bool is_short = remark.words <= MAX_SHORT_WORDS, lone = count == 1 && is_whole(numbers[0]);
    enum remark_kind page = page_of(&words, numbers, count);
    /* A log's line begins with its time, and goes on. A stamp ends with it, or with a name. */
    bool logged = words.count && words.tokens[0].is_number && words_after >= 2;
    if (words_mention(&words, failure_words) || has_error_code(&words))
        remark.kind = REMARK_FAILURE;
    else if (page && !(counted && !words_mention(&words, page_words)))
        remark.kind = page;
    else if (is_short && counted && !(moments && count > 1))
        remark.kind = REMARK_COUNT;
    else if (moments && remark.words <= MAX_STAMP_WORDS && words_after <= 2 && !logged)
        remark.kind = REMARK_STAMP;
    else if (is_short && lone)
        remark.kind =
            text.data[0] == '(' && words.tokens[0].is_number ? REMARK_COUNT : REMARK_NUMBER;
    remark.promises_pages = promises_pages(&words);
    remark.may_be_partial =
        counted && !words_mention(&words, row_words) && !label_mentions_total(text);
    if (counted || lone)
        remark.count = whole_of(counted ? counted : numbers[0]);
    return remark;
}

/* Recognising the signs and codes of currencies. */
#include "ledger/currency.h"

#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "ledger/text.h"

static const char dollars[] = "USD/ARS/AUD/BRL/CAD/CLP/COP/DOP/HKD/MXN/NZD/SGD/TWD/UYU";

/* Marks are listed as folding leaves them. Two entries' codes are disjoint, or one holds all of the
 * other's in a row, which is what currency_narrow() relies on. */
static const struct {
    const char *marks, *codes;
} signs[] = {
    {"$", dollars},
    {"€|euro|euros", "EUR"},
    {"£", "GBP/EGP"},
    {"¥", "CNY/JPY"},
    {"元|圆|rmb|rmb¥|cn¥|人民币|yuan", "CNY"},
    {"円|jp¥|yen", "JPY"},
    {"us$|$us|u$s|美元", "USD"},
    {"a$|au$", "AUD"},
    {"c$|ca$|can$|$ca", "CAD"},
    {"hk$", "HKD"},
    {"mx$|mex$", "MXN"},
    {"nt$", "TWD"},
    {"nz$", "NZD"},
    {"r$", "BRL"},
    {"rd$", "DOP"},
    {"s$|sg$", "SGD"},
    {"₹|रु|रुपये", "INR"},
    {"rs|rs.|rupee|rupees", "INR/LKR/MUR/NPR/PKR"},
    {"kr|kr.", "DKK/ISK/NOK/SEK"},
    {"fr|fr.|sfr|sfr.", "CHF"},
    {"cfa|fcfa", "XAF/XOF"},
    {"₩|원", "KRW"},
    {"₽|рублей|руб|руб.|р.", "RUB"},
    {"₴|грн|грн.", "UAH"},
    {"₺|tl", "TRY"},
    {"₪|nis", "ILS"},
    {"₫|đồng|đ", "VND"},
    {"₦|naira", "NGN"},
    {"₱", "PHP"},
    {"฿|บาท", "THB"},
    {"₸|тенге", "KZT"},
    {"₾", "GEL"},
    {"₼", "AZN"},
    {"֏", "AMD"},
    {"₮", "MNT"},
    {"₭", "LAK"},
    {"៛", "KHR"},
    {"₲", "PYG"},
    {"₡", "CRC"},
    {"₵|gh₵|gh¢", "GHS"},
    {"৳|টাকা|taka|tk|tk.", "BDT"},
    {"e£|جنيه|ج.م|ج.م.", "EGP"},
    {"د.إ|د.إ.", "AED"},
    {"ر.س|ر.س.", "SAR"},
    {"zł|zl", "PLN"},
    {"kč|kc", "CZK"},
    {"ft", "HUF"},
    {"lei", "MDL/RON"},
    {"лв|лв.", "BGN"},
    {"din|din.|дин.", "RSD"},
    {"r", "ZAR"},
    {"rm", "MYR"},
    {"rp|rp.|rupiah", "IDR"},
    {"s/|s/.", "PEN"},
    {"ksh|kshs", "KES"},
    {"tsh|tshs", "TZS"},
    {"ush|ushs", "UGX"},
    {"د.ك|kd", "KWD"},
    {"د.ب", "BHD"},
    {"ر.ق", "QAR"},
    {"ر.ع", "OMR"},
    {"د.ا|د.أ", "JOD"},
    {"د.م", "MAD"},
    {"د.ع", "IQD"},
    {"sh|shs", "KES/SOS/TZS/UGX"},
    {"درهم|dirham|dirhams|dh|dhs", "AED/MAD"},
    {"دينار|dinar|dinars", "BHD/DZD/IQD/JOD/KWD/LYD/RSD/TND"},
    {"ریال|ريال|rial|rials|riyal", "IRR/OMR/QAR/SAR/YER"},
};

static const char iso_codes[] =
    "aed|afn|all|amd|ang|aoa|ars|aud|awg|azn|bam|bbd|bdt|bgn|bhd|bif|bmd|bnd|bob|brl|bsd|btn|bwp|"
    "byn|bzd|cad|cdf|chf|clp|cny|cop|crc|cup|cve|czk|djf|dkk|dop|dzd|egp|ern|etb|eur|fjd|fkp|gbp|"
    "gel|ghs|gip|gmd|gnf|gtq|gyd|hkd|hnl|hrk|htg|huf|idr|ils|inr|iqd|irr|isk|jmd|jod|jpy|kes|kgs|"
    "khr|kmf|kpw|krw|kwd|kyd|kzt|lak|lbp|lkr|lrd|lsl|lyd|mad|mdl|mga|mkd|mmk|mnt|mop|mru|mur|mvr|"
    "mwk|mxn|myr|mzn|nad|ngn|nio|nok|npr|nzd|omr|pab|pen|pgk|php|pkr|pln|pyg|qar|ron|rsd|rub|rwf|"
    "sar|sbd|scr|sdg|sek|sgd|shp|sle|sos|srd|ssp|stn|svc|syp|szl|thb|tjs|tmt|tnd|top|try|ttd|twd|"
    "tzs|uah|ugx|usd|uyu|uzs|ves|vnd|vuv|wst|xaf|xcd|xcg|xof|xpf|yer|zar|zmw|zwg";

static bool set_codes(struct currency *currency, const char *codes)
{
    size_t size = strnlen(codes, sizeof currency->codes - 1);
    for (size_t i = 0; i < size; i++)
        currency->codes[i] = (char)(codes[i] >= 'a' ? codes[i] - 'a' + 'A' : codes[i]);
    currency->codes[size] = 0;
    return true;
}

static bool find_mark(struct currency *currency, const char *mark, const char *local)
{
    if (!*mark || strcasecmp(mark, local) == 0 || text_among(mark, iso_codes))
        return set_codes(currency, mark);
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_among(mark, signs[i].marks))
            return set_codes(currency, signs[i].codes);
    return false;
}

bool currency_find(struct currency *currency, const char *mark, const char *local)
{
    if (find_mark(currency, mark, local))
        return true;
    /* Any abbreviation may end with a dot. */
    char stem[16];
    size_t size = strlen(mark) - 1;
    if (size < 2 || size >= sizeof stem || mark[size] != '.')
        return false;
    *(char *)mempcpy(stem, mark, size) = 0;
    return find_mark(currency, stem, local);
}

bool currency_of_cell(struct currency *currency, struct span cell, const char *local)
{
    char folded[MAX_FOLDED_SIZE];
    if (!text_fold(folded, cell) || !folded[0] || !currency_find(currency, folded, local))
        return false;
    currency_settle(currency, local);
    return true;
}

bool currency_of_name(struct currency *currency, struct span cell, const char *local)
{
    static const struct {
        const char *words, *mark;
    } names[] = {
        {"dollar|dollars", "$"}, {"shilling|shillings", "sh"}, {"pound|pounds|sterling", "£"}};
    char folded[MAX_FOLDED_SIZE];
    if (currency_of_cell(currency, cell, local))
        return true;
    TRY(text_fold(folded, cell));
    const char *space = strrchr(folded, ' '), *word = space ? space + 1 : folded;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_among(word, names[i].words))
            return currency_find(currency, names[i].mark, local);
    return strlen(word) > 3 && currency_find(currency, word, local);
}

void currency_settle(struct currency *currency, const char *local)
{
    if (strlen(local) == 3 && strstr(currency->codes, local))
        set_codes(currency, local);
    else if (strcmp(currency->codes, dollars) == 0)
        set_codes(currency, "USD");
}

bool currency_narrow(struct currency *currency, const struct currency *other)
{
    if (!other->codes[0])
        return true;
    if (currency->codes[0] && !strstr(currency->codes, other->codes))
        return strstr(other->codes, currency->codes) != NULL;
    *currency = *other;
    return true;
}

/* Drawing the modules that libqrencode chooses. */
#include "desk/qr.h"

#include <qrencode.h>

enum {
    MARGIN = 4, /* modules of white, which scanners need */
    PIXELS = 6, /* of a module, unless the page says otherwise */
};

static void release(QRcode **code)
{
    if (*code)
        QRcode_free(*code);
}

static bool encode(struct desk *desk, QRcode **code)
{
    struct span link = desk->current.link;
    *code = QRcode_encodeData((int)link.size, link.data, 0, QR_ECLEVEL_M);
    return *code || fail_privately(&desk->err, FAULT_SYSTEM,
                                   "the link does not fit in a QR code; give octo-desk setup "
                                   "shorter addresses");
}

/* `x` and `y` count the margin too. */
static bool is_dark(const QRcode *code, int x, int y)
{
    x -= MARGIN;
    y -= MARGIN;
    return x >= 0 && y >= 0 && x < code->width && y < code->width &&
           (code->data[y * code->width + x] & 1);
}

bool qr_write_svg(struct writer *out, struct desk *desk)
{
    SCOPED(release) QRcode *code = NULL;
    TRY(encode(desk, &code));
    int side = code->width + 2 * MARGIN;
    write_format(out,
                 "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                 "viewBox=\"0 0 %d %d\" shape-rendering=\"crispEdges\">"
                 "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/><path fill=\"#000\" d=\"",
                 side * PIXELS, side * PIXELS, side, side, side, side);
    for (int y = 0; y < side; y++)
        for (int x = 0, run = 0; x < side; x++) {
            bool dark = is_dark(code, x, y);
            if (!dark && run)
                write_format(out, "M%d %dh%dv1h-%dz", x - run, y, run, run);
            run = dark ? run + 1 : 0;
        }
    write_format(out, "\"/></svg>\n");
    return true;
}

/* Two rows a line, in black on white whatever the terminal's own colours. */
bool qr_write_for_terminal(struct writer *out, struct desk *desk)
{
    static const char *const blocks[] = {" ", "\u2580", "\u2584", "\u2588"};
    SCOPED(release) QRcode *code = NULL;
    TRY(encode(desk, &code));
    int side = code->width + 2 * MARGIN;
    for (int y = 0; y < side; y += 2) {
        write_format(out, "\033[30;107m");
        for (int x = 0; x < side; x++)
            write_format(out, "%s", blocks[is_dark(code, x, y) + 2 * is_dark(code, x, y + 1)]);
        write_format(out, "\033[0m\n");
    }
    return true;
}

/* The code pages of DOS, whose upper halves come from iconv. */
#include "formats/fat12/fat12.h"

enum { UPPER_HALF = 0x80 };

typedef struct {
    const char *name;
    gunichar *upper; /* made on first use */
    gunichar storage[UPPER_HALF];
} CodePage;

static gunichar look_up(CodePage *page, uint8_t byte)
{
    if (byte < UPPER_HALF)
        return g_ascii_isprint(byte) || byte == '\n' || byte == '\r' || byte == '\t' ? byte : 0;
    if (g_once_init_enter(&page->upper)) {
        for (int i = 0; i < UPPER_HALF; i++) {
            const char code = (char)(UPPER_HALF + i);
            g_autofree char *text = g_convert(&code, 1, "UTF-8", page->name, NULL, NULL, NULL);
            page->storage[i] = text ? g_utf8_get_char(text) : 0;
        }
        g_once_init_leave(&page->upper, &page->storage[0]);
    }
    return page->upper[byte - UPPER_HALF];
}

#define CODE_PAGE(number)                                                                          \
    static gunichar cp##number(uint8_t byte)                                                       \
    {                                                                                              \
        static CodePage page = {.name = "CP" #number};                                             \
        return look_up(&page, byte);                                                               \
    }

CODE_PAGE(437)
CODE_PAGE(850)
CODE_PAGE(852)
CODE_PAGE(865)
CODE_PAGE(866)

const FlxCharset fat_charsets[] = {
    {{"cp437", "DOS, United States (437)"}, cp437},
    {{"cp850", "DOS, Western European (850)"}, cp850},
    {{"cp852", "DOS, Central European (852)"}, cp852},
    {{"cp865", "DOS, Nordic (865)"}, cp865},
    {{"cp866", "DOS, Cyrillic (866)"}, cp866},
    {{NULL, NULL}, NULL},
};

#include "formats/sharp/mz-characters.h"

enum { LAST_ASCII = 0x5d, FIRST_KANJI = 0x70, FIRST_KANA = 0x86, LAST_KANA = 0xbf };

static gunichar common_character(uint8_t byte)
{
    static const uint16_t symbols[256] = {
        [MZ_LINE_END] = '\n', [0x5e] = u'↑', [0x5f] = u'←', [0xff] = u'π'};
    return byte >= ' ' && byte <= LAST_ASCII ? byte : symbols[byte];
}

static gunichar european_character(uint8_t byte)
{
    static const uint16_t own[256] = {
        [0xa1] = 'a',  [0x9a] = 'b',  [0x9f] = 'c',  [0x9c] = 'd',  [0x92] = 'e',  [0xaa] = 'f',
        [0x97] = 'g',  [0x98] = 'h',  [0xa6] = 'i',  [0xaf] = 'j',  [0xa9] = 'k',  [0xb8] = 'l',
        [0xb3] = 'm',  [0xb0] = 'n',  [0xb7] = 'o',  [0x9e] = 'p',  [0xa0] = 'q',  [0x9d] = 'r',
        [0xa4] = 's',  [0x96] = 't',  [0xa5] = 'u',  [0xab] = 'v',  [0xa3] = 'w',  [0x9b] = 'x',
        [0xbd] = 'y',  [0xa2] = 'z',  [0xb9] = u'Ä', [0xa8] = u'Ö', [0xb2] = u'Ü', [0xbb] = u'ä',
        [0xba] = u'ö', [0xad] = u'ü', [0xae] = u'ß', [0xbe] = '{',  [0x80] = '}',  [0x8b] = '^',
        [0x90] = '_',  [0x93] = '`',  [0x94] = '~',  [0xfb] = u'£',
    };
    return own[byte] ? own[byte] : common_character(byte);
}

static gunichar japanese_character(uint8_t byte)
{
    static const uint16_t own[] = u"日月火水木金土生年時分秒円¥£▼"
                                  u"↓。「」、・ヲァィゥェォャュョッ"
                                  u"ーアイウエオカキクケコサシスセソ"
                                  u"タチツテトナニヌネノハヒフヘホマ"
                                  u"ミムメモヤユヨラリルレロワン゛゜";
    return byte >= FIRST_KANJI && byte <= LAST_KANA ? own[byte - FIRST_KANJI]
                                                    : common_character(byte);
}

const FlxCharset mz_charsets[] = {
    {{"european", "European"}, european_character},
    {{"japanese", "Japanese"}, japanese_character},
    {{NULL, NULL}, NULL},
};

const FlxCharset *mz_charset(bool japanese)
{
    return &mz_charsets[japanese ? 1 : 0];
}

bool mz_looks_japanese(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] >= FIRST_KANA && bytes[i] <= LAST_KANA && !european_character(bytes[i]))
            return true;
    }
    return false;
}

static uint8_t european_code(gunichar character)
{
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        if (european_character((uint8_t)code) == character)
            return (uint8_t)code;
    }
    return '?';
}

void mz_append_text(GByteArray *bytes, const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        const uint8_t code = european_code(g_utf8_get_char(text));
        g_byte_array_append(bytes, &code, 1);
    }
}

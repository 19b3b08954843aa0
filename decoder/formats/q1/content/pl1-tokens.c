#include "formats/q1/content/pl1-tokens.h"

#include "formats/content/file-bytes.h"

#include <fluxlens/explain.h>
#include <string.h>

enum { MAX_STRING = 512 /* characters, with the padding of the lines that it runs over */ };

typedef struct {
    const gunichar *characters; /* 0 for one that was not read */
    const uint8_t *states;      /* FlxByteState; NULL when all are sound */
    size_t size;
    uint32_t line_length; /* 0 when lines end in '\n' */
} Characters;

/* The brackets and bars of ASCII are national letters on many disks. */
bool pl1_is_name_character(gunichar character)
{
    return g_unichar_isalnum(character) ||
           (character && character < 0x80 && strchr("_$#@[\\]", (int)character));
}

static bool has_at(const Characters *text, size_t at, gunichar first, gunichar second)
{
    return at + 1 < text->size && text->characters[at] == first &&
           text->characters[at + 1] == second;
}

static bool is_unsound(const Characters *text, size_t at)
{
    return text->states && text->states[at] != FLX_STATE_SOUND;
}

/* Damage makes and destroys quotes. One wrong quote must not turn all that follows inside out, so a
 * string ends with an unsound line, and a quote that nothing closes stands alone. */
static size_t end_of_string(const Characters *text, size_t start)
{
    for (size_t at = start + 1; at < text->size && at - start < MAX_STRING; at++) {
        if (text->characters[at] == '\'' ||
            (is_unsound(text, at) && text->line_length && (at + 1) % text->line_length == 0))
            return at + 1;
    }
    return start + 1;
}

/* A comment's end may be among bytes that were not read. */
static size_t end_of_comment(const Characters *text, size_t start)
{
    size_t at = start + 2;
    while (at < text->size && text->characters[at] && !has_at(text, at, '*', '/'))
        at++;
    return has_at(text, at, '*', '/') ? at + 2 : at;
}

static size_t end_of_token(const Characters *text, size_t start, Pl1TokenKind *kind)
{
    const gunichar first = text->characters[start];
    size_t at = start + 1;
    if (first == '\'') {
        *kind = PL1_TOKEN_STRING;
        return end_of_string(text, start);
    }
    *kind = !first                         ? PL1_TOKEN_UNREAD
            : first >= '0' && first <= '9' ? PL1_TOKEN_NUMBER
            : pl1_is_name_character(first) ? PL1_TOKEN_NAME
                                           : PL1_TOKEN_SIGN;
    for (; at < text->size; at++) {
        const gunichar next = text->characters[at];
        if (!(*kind == PL1_TOKEN_UNREAD && !next) &&
            !(*kind == PL1_TOKEN_NUMBER && next >= '0' && next <= '9') &&
            !(*kind == PL1_TOKEN_NAME && pl1_is_name_character(next)))
            break;
    }
    return at;
}

static Pl1Source *tokenise(const Characters *text)
{
    Pl1Source *source = g_new(Pl1Source, 1);
    *source = (Pl1Source){g_array_new(FALSE, FALSE, sizeof(Pl1Token)), g_string_chunk_new(4096)};
    g_autoptr(GString) word = g_string_new(NULL);
    Pl1Token token = {.line = 1, .sound = true};
    for (size_t at = 0, end = 0; at < text->size; at = end) {
        const bool is_comment = has_at(text, at, '/', '*');
        const bool is_blank = is_comment || g_unichar_isspace(text->characters[at]);
        end = is_comment ? end_of_comment(text, at)
              : is_blank ? at + 1
                         : end_of_token(text, at, &token.kind);
        g_string_truncate(word, 0);
        for (size_t i = at; i < end; i++) {
            token.sound &= !is_unsound(text, i);
            token.line += text->characters[i] == '\n';
            if (!is_blank && token.kind != PL1_TOKEN_STRING && token.kind != PL1_TOKEN_UNREAD)
                g_string_append_unichar(word, g_unichar_toupper(text->characters[i]));
        }
        if (is_blank)
            continue;
        token.text = g_string_chunk_insert(source->texts, word->str);
        g_array_append_val(source->tokens, token);
        token.sound = true;
    }
    token.kind = PL1_TOKEN_END;
    token.text = "";
    g_array_append_val(source->tokens, token);
    return source;
}

Pl1Source *pl1_source_of_file(const FlxDisk *disk, const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    g_autofree gunichar *characters = g_new(gunichar, size + 1);
    gunichar set[UINT8_MAX + 1] = {' '};
    for (unsigned byte = 1; byte <= UINT8_MAX; byte++) {
        const gunichar character = flx_disk_character(disk, (uint8_t)byte);
        set[byte] = character ? character : '?';
    }
    for (size_t i = 0; i < size; i++)
        characters[i] = states[i] == FLX_STATE_UNREAD ? 0 : set[bytes[i]];
    return tokenise(&(Characters){characters, states, size, file->line_length});
}

Pl1Source *pl1_source_of_text(const char *text)
{
    glong size = 0;
    g_autofree gunichar *characters = g_utf8_to_ucs4_fast(text, -1, &size);
    return tokenise(&(Characters){characters, NULL, (size_t)size, 0});
}

void pl1_source_free(Pl1Source *source)
{
    g_array_unref(source->tokens);
    g_string_chunk_free(source->texts);
    g_free(source);
}

const Pl1Token *pl1_first_token(const Pl1Source *source)
{
    return &g_array_index(source->tokens, Pl1Token, 0);
}

bool pl1_token_is(const Pl1Token *token, const char *text)
{
    return strcmp(token->text, text) == 0;
}

bool pl1_accept(const Pl1Token **token, const char *text)
{
    const bool matches = pl1_token_is(*token, text);
    *token += matches;
    return matches;
}

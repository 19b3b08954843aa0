#include "formats/q1/content/pl1-operand.h"

#include "formats/q1/content/pl1-code.h"
#include "formats/q1/content/pl1-number.h"
#include "formats/q1/content/rom.h"
#include "model/bytes.h"

#include <fluxlens/explain.h>

enum { FILE_NAME_SIZE = 8, MAX_QUOTED = 255, LOWEST_NEGATIVE_OFFSET = 0xff00 };

const char *pl1_say(Pl1Wording *wording, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_string_chunk_insert(wording->texts, text);
}

Pl1Operand pl1_operand(const char *text, Pl1Binding binding)
{
    return (Pl1Operand){.text = text,
                        .binding = binding,
                        .value = FLX_NONE,
                        .loaded_from = FLX_NONE,
                        .array = FLX_NONE,
                        .base = FLX_NONE,
                        .length = FLX_NONE,
                        .stride = FLX_NONE};
}

/* Whether each byte has one of these marks. */
static bool has_marks(const FlxCodeMap *map, int32_t address, uint32_t size, uint8_t marks)
{
    if (address == FLX_NONE || !flx_fits(FLX_ADDRESS_SPACE, (uint32_t)address, size))
        return false;
    for (uint32_t i = 0; i < size; i++) {
        if (!(map->marks[(uint32_t)address + i] & marks))
            return false;
    }
    return true;
}

int32_t pl1_word_at(const FlxCodeMap *map, int32_t address)
{
    return has_marks(map, address, 2, FLX_MAPPED_READ) ? flx_le16(map->bytes + address) : FLX_NONE;
}

/* The bytes of the program that a text is about to quote. */
static const uint8_t *quote(Pl1Wording *wording, int32_t address, uint32_t size)
{
    const FlxCodeMap *map = wording->variables->map;
    for (uint32_t i = 0; i < size; i++)
        wording->sound &= !(map->marks[(uint32_t)address + i] & FLX_MAPPED_UNSOUND);
    return map->bytes + address;
}

/* Constants lie in memory as variables do, and are passed to routines in the same way. But the
 * compiler puts them among its labels, after the variables that the source declares. */
static bool is_constant(const Pl1Variables *variables, int32_t address, uint32_t size,
                        uint8_t marks)
{
    if (!size || !has_marks(variables->map, address, size, marks) ||
        flx_symbol_find(q1_machine.variables, (uint32_t)address))
        return false;
    const uint8_t changing = PL1_USE_WRITTEN | PL1_USE_FILE |
                             ((uint32_t)address < variables->first_label ? PL1_USE_SHARED : 0);
    for (uint32_t i = 0; i < size; i++) {
        if (variables->uses[(uint32_t)address + i] & changing)
            return false;
    }
    return true;
}

/* In quotes, with bytes that are no characters between them: 'AB' 0Dh 'C'. */
static const char *string_text(Pl1Wording *wording, int32_t address, uint32_t size)
{
    const FlxCodeMap *map = wording->variables->map;
    const uint8_t *bytes = quote(wording, address, size);
    g_autoptr(GString) text = g_string_new(NULL);
    bool is_open = false;
    for (uint32_t i = 0; i < size; i++) {
        const bool is_read = map->marks[(uint32_t)address + i] & FLX_MAPPED_READ;
        const gunichar character = is_read ? flx_disk_character(map->disk, bytes[i]) : 0;
        if (is_open && !character)
            g_string_append_c(text, '\'');
        if (i && !(is_open && character))
            g_string_append_c(text, ' ');
        if (character && (!is_open || character == '\''))
            g_string_append(text, !is_open && character == '\'' ? "''" : "'");
        is_open = character;
        if (character)
            g_string_append_unichar(text, character);
        else if (is_read)
            g_string_append_printf(text, "%02Xh", bytes[i]);
        else
            g_string_append(text, "??");
    }
    return pl1_say(wording, "%s%s", text->str, is_open ? "'" : "");
}

static const char *file_name(Pl1Wording *wording, int32_t description)
{
    const FlxCodeMap *map = wording->variables->map;
    const int32_t address = description + PL1_FILE_NAME;
    if (!has_marks(map, address, FILE_NAME_SIZE, FLX_MAPPED_READ))
        return NULL;
    g_autoptr(GString) name = g_string_new(NULL);
    for (uint32_t i = 0; i < FILE_NAME_SIZE; i++) {
        const gunichar character = flx_disk_character(map->disk, map->bytes[(uint32_t)address + i]);
        if (!character)
            return NULL;
        g_string_append_unichar(name, character);
    }
    quote(wording, address, FILE_NAME_SIZE);
    return *g_strchomp(name->str) ? pl1_say(wording, "%s", name->str) : NULL;
}

static const char *variable_name(Pl1Wording *wording, int32_t address)
{
    const FlxSymbol *symbol = flx_symbol_find(q1_machine.variables, (uint32_t)address);
    if (symbol && symbol->name) {
        g_autofree char *name = flx_symbol_text(symbol, (uint32_t)address);
        return pl1_say(wording, "%s", name);
    }
    const char *file =
        wording->variables->uses[address] & PL1_USE_FILE ? file_name(wording, address) : NULL;
    return file ? file : pl1_say(wording, "V%04X", (unsigned)address);
}

const char *pl1_place(Pl1Wording *wording, const Pl1Operand *address)
{
    const char *name = address->base != FLX_NONE ? variable_name(wording, address->base)
                       : address->place          ? address->place
                                                 : pl1_say(wording, "MEMORY(%s)", address->text);
    return address->subscripts ? pl1_say(wording, "%s(%s)", name, address->subscripts) : name;
}

static Pl1Operand worded_as_address(Pl1Wording *wording, Pl1Operand address)
{
    const char *place = pl1_place(wording, &address);
    address.text = address.start ? pl1_say(wording, "ADDR(SUBSTR(%s, %s))", place, address.start)
                   : address.awaits_start ? pl1_say(wording, "(ADDR(%s) - 1)", place)
                                          : pl1_say(wording, "ADDR(%s)", place);
    address.binding = PL1_BINDS_WHOLLY;
    return address;
}

Pl1Operand pl1_address(Pl1Wording *wording, uint16_t address)
{
    Pl1Operand operand = pl1_operand("", PL1_BINDS_WHOLLY);
    operand.value = operand.base = address;
    return worded_as_address(wording, operand);
}

Pl1Operand pl1_immediate(Pl1Wording *wording, uint16_t value)
{
    Pl1Operand operand = pl1_operand(pl1_say(wording, "%u", value), PL1_BINDS_WHOLLY);
    operand.value = value;
    operand.is_immediate = true;
    return operand;
}

int32_t pl1_whole_variable(const Pl1Operand *address)
{
    return address->subscripts || address->start || address->awaits_start ? FLX_NONE
                                                                          : address->base;
}

static Pl1Operand contents_of(Pl1Wording *wording, const Pl1Operand *address)
{
    const char *place = address->start || address->awaits_start
                            ? pl1_say(wording, "MEMORY(%s)", address->text)
                            : pl1_place(wording, address);
    Pl1Operand operand = pl1_operand(place, PL1_BINDS_WHOLLY);
    operand.loaded_from = pl1_whole_variable(address);
    operand.array = address->subscripts ? address->base : FLX_NONE;
    return operand;
}

Pl1Operand pl1_load_binary(Pl1Wording *wording, const Pl1Operand *address)
{
    const Pl1Variables *variables = wording->variables;
    Pl1Operand operand = contents_of(wording, address);
    const int32_t at = operand.loaded_from;
    if (at != FLX_NONE && variables->uses[at] & PL1_USE_FILE)
        operand.text = pl1_say(wording, "UNSPEC(%s)", operand.text);
    if (!is_constant(variables, at, 2, FLX_MAPPED_READ))
        return operand;
    operand.holder = operand.text;
    operand.value = flx_le16(quote(wording, at, 2));
    operand.text = variables->uses[at] & PL1_USE_LABEL
                       ? pl1_say(wording, "L%04X", (unsigned)operand.value)
                       : pl1_say(wording, "%d", (int16_t)operand.value);
    return operand;
}

Pl1Operand pl1_load_decimal(Pl1Wording *wording, const Pl1Operand *address, uint32_t size,
                            int32_t scale_or_none)
{
    Pl1Operand operand = contents_of(wording, address);
    if (!is_constant(wording->variables, operand.loaded_from, size, FLX_MAPPED_READ))
        return operand;
    const uint8_t *bytes = quote(wording, operand.loaded_from, size);
    const uint32_t whole = (uint32_t)scale_or_none & (PL1_SCALE_BIAS - 1);
    g_autofree char *number = scale_or_none == FLX_NONE
                                  ? pl1_float_text(bytes, size)
                                  : pl1_fixed_text(bytes, size, whole, 2 * size);
    if (number)
        operand.text = pl1_say(wording, "%s", number);
    return operand;
}

Pl1Operand pl1_string(Pl1Wording *wording, const Pl1Operand *address, const Pl1Operand *length)
{
    const int32_t at = pl1_whole_variable(address);
    const uint32_t size = (uint32_t)length->value;
    Pl1Operand string = pl1_operand("", PL1_BINDS_WHOLLY);
    string.is_string = true;
    string.base = address->base;
    string.value = address->value;
    string.length = length->value;
    string.place =
        address->start
            ? pl1_say(wording, "SUBSTR(%s, %s, %s)", pl1_place(wording, address), address->start,
                      length->text)
            : pl1_say(wording, "%s[%s]", contents_of(wording, address).text, length->text);
    string.text = size ? string.place : "''";
    if (size <= MAX_QUOTED &&
        is_constant(wording->variables, at, size, FLX_MAPPED_READ | FLX_MAPPED_UNREAD)) {
        string.holder = string.place;
        string.text = string_text(wording, at, size);
    }
    return string;
}

/* The length of an argument is not passed, so only what the constant starts with can be shown. */
const char *pl1_argument(Pl1Wording *wording, const Pl1Operand *address)
{
    const int32_t at = pl1_whole_variable(address);
    const FlxCodeMap *map = wording->variables->map;
    if (address->base == FLX_NONE && !address->place)
        return address->text;
    if (address->start)
        return pl1_say(wording, "SUBSTR(%s, %s)", pl1_place(wording, address), address->start);
    if (at == FLX_NONE || !is_constant(wording->variables, at, 2, FLX_MAPPED_READ))
        return pl1_place(wording, address);
    if (!map->bytes[at + 1])
        return pl1_load_binary(wording, address).text;

    uint32_t size = 0;
    while (size < FILE_NAME_SIZE && has_marks(map, at, size + 1, FLX_MAPPED_READ) &&
           flx_disk_character(map->disk, map->bytes[(uint32_t)at + size]))
        size++;
    const char *name = pl1_place(wording, address);
    wording->remark =
        size > 1 ? pl1_say(wording, "%s starts %s", name, string_text(wording, at, size))
                 : pl1_say(wording, "%s holds %s", name, pl1_load_binary(wording, address).text);
    return name;
}

const char *pl1_bound(Pl1Wording *wording, const Pl1Operand *operand, Pl1Binding binding)
{
    return operand->binding >= binding ? operand->text : pl1_say(wording, "(%s)", operand->text);
}

Pl1Operand pl1_infix(Pl1Wording *wording, const Pl1Operand *left, const char *sign,
                     Pl1Binding binding, const Pl1Operand *right)
{
    return pl1_operand(pl1_say(wording, "%s %s %s", pl1_bound(wording, left, binding), sign,
                               pl1_bound(wording, right, binding + 1)),
                       binding);
}

/* The compiler finds an element by adding to the variable's address, as if subscripts began at 0,
 * and a member of a based structure by adding a pointer to its offset. */
static bool find_element(Pl1Wording *wording, Pl1Operand *address, const Pl1Operand *step)
{
    const bool is_open = (address->base != FLX_NONE || address->place) && !address->start;
    const bool is_offset = (address->is_immediate && !address->negated) ||
                           pl1_whole_variable(address) >= LOWEST_NEGATIVE_OFFSET;
    if (is_offset && step->loaded_from != FLX_NONE) {
        const int16_t offset = (int16_t)address->value;
        *address = pl1_operand("", PL1_BINDS_WHOLLY);
        address->pointer = variable_name(wording, step->loaded_from);
        address->offset = offset;
    } else if (address->awaits_start) {
        const bool is_known = address->value != FLX_NONE && step->value != FLX_NONE;
        address->awaits_start = false;
        address->start = step->text;
        address->value = is_known ? (uint16_t)(address->value + step->value - 1) : FLX_NONE;
    } else if (is_open && step->is_immediate && step->value == UINT16_MAX) {
        address->awaits_start = true;
    } else if (is_open && step->stride != FLX_NONE &&
               (address->base != FLX_NONE || address->pointer)) {
        if (address->pointer)
            address->offset += step->stride;
        else
            address->base = (uint16_t)(address->base + step->stride);
        address->value = FLX_NONE;
        address->subscripts =
            address->subscripts ? pl1_say(wording, "%s, %s", address->subscripts, step->multiplied)
                                : step->multiplied;
    } else {
        return false;
    }
    if (address->pointer)
        address->place = pl1_say(wording, "%s->%d", address->pointer, address->offset);
    return true;
}

Pl1Operand pl1_add(Pl1Wording *wording, const Pl1Operand *left, const Pl1Operand *right)
{
    Pl1Operand address = *left;
    if (!left->is_string && find_element(wording, &address, right))
        return worded_as_address(wording, address);
    if (!right->negated)
        return pl1_infix(wording, left, "+", PL1_BINDS_SUM, right);
    Pl1Operand difference = pl1_operand(
        pl1_say(wording, "%s - %s", pl1_bound(wording, left, PL1_BINDS_SUM), right->negated),
        PL1_BINDS_SUM);
    difference.minuend = left->text;
    difference.subtrahend = right->negated;
    return difference;
}

Pl1Operand pl1_multiply(Pl1Wording *wording, const Pl1Operand *left, const Pl1Operand *right)
{
    Pl1Operand product = pl1_infix(wording, left, "*", PL1_BINDS_PRODUCT, right);
    if (right->is_immediate) {
        product.stride = right->value;
        product.multiplied = left->text;
    }
    return product;
}

Pl1Operand pl1_negate(Pl1Wording *wording, const Pl1Operand *operand)
{
    const char *negated = pl1_bound(wording, operand, PL1_BINDS_PRODUCT);
    Pl1Operand negation = pl1_operand(pl1_say(wording, "-%s", negated), PL1_BINDS_PRODUCT);
    negation.negated = negated;
    negation.is_immediate = operand->is_immediate;
    negation.value = operand->value == FLX_NONE ? FLX_NONE : (uint16_t)-operand->value;
    return negation;
}

Pl1Operand pl1_compare(Pl1Wording *wording, const Pl1Operand *left, uint32_t mask,
                       const Pl1Operand *right)
{
    static const char *const signs[] = {"NEVER", "<", "=", "<=", ">", "¬=", ">=", "ALWAYS"};
    const uint32_t all = PL1_LESS | PL1_EQUAL | PL1_GREATER;
    Pl1Operand tested = *left;
    /* What is tested is a variable in the source, even if no statement changes it. */
    if (left->holder) {
        wording->remark = pl1_say(wording, "%s is loaded as %s", left->holder, left->text);
        tested.text = left->holder;
    }
    Pl1Operand result = pl1_infix(wording, &tested, signs[mask & all], PL1_BINDS_COMPARISON, right);
    result.opposite =
        pl1_infix(wording, &tested, signs[~mask & all], PL1_BINDS_COMPARISON, right).text;
    return result;
}

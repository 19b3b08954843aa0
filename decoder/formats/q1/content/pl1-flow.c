#include "formats/q1/content/pl1-flow.h"

#include "formats/q1/content/pl1-code.h"
#include "formats/q1/content/pl1-statement.h"
#include "formats/q1/q1-loader.h"
#include "model/bytes.h"

enum { MAX_ARGUMENTS = 32, MAX_LABELS = 256 };

typedef enum { PENDING_CODE, PENDING_ROUTINE, PENDING_LABEL, PENDING_LABEL_ARRAY } PendingKind;

typedef struct {
    PendingKind kind;
    uint16_t address;
} Pending;

typedef struct {
    FlxCodeMap *map;
    GArray *pending;
    guint next;
    GHashTable *assignments; /* by variable, a GArray of the Pl1Effects that set it */
    GHashTable *routines;    /* the addresses of their openings */
    Pl1Variables variables;
} Flow;

static void queue(Flow *flow, PendingKind kind, int32_t address)
{
    const Pending pending = {kind, (uint16_t)address};
    if (address != FLX_NONE)
        g_array_append_val(flow->pending, pending);
}

/* Control may go to the effect's value, or to anything that its variable ever holds. */
static void queue_destination(Flow *flow, const Pl1Effect *effect)
{
    if (effect->variable != FLX_NONE)
        queue(flow, PENDING_LABEL, effect->variable);
    else
        queue(flow, PENDING_CODE, effect->value);
}

static void follow_label(Flow *flow, uint16_t address)
{
    Pl1Variables *variables = &flow->variables;
    if (variables->uses[address] & PL1_USE_LABEL)
        return;
    variables->uses[address] |= PL1_USE_LABEL;
    const int32_t first_value = pl1_word_at(flow->map, address);
    if (first_value >= Q1_RAM_START) {
        variables->first_label = MIN(variables->first_label, address);
        queue(flow, PENDING_CODE, first_value);
    }
    const GArray *assignments = g_hash_table_lookup(flow->assignments, GUINT_TO_POINTER(address));
    for (guint i = 0; assignments && i < assignments->len; i++)
        queue_destination(flow, &g_array_index(assignments, Pl1Effect, i));
}

static bool starts_statement(const Flow *flow, int32_t address)
{
    if (address < Q1_RAM_START)
        return false;
    if (flow->map->marks[address] & FLX_MAPPED_CODE)
        return flow->map->marks[address] & FLX_MAPPED_PSEUDO;
    const Pl1Statement statement = pl1_fold(&flow->variables, (uint32_t)address, NULL);
    g_free(statement.line.text);
    g_free(statement.line.comment);
    return statement.is_whole;
}

/* Nothing says how long the array is. It ends before the first word that leads to no statement. */
static void follow_label_array(Flow *flow, uint16_t address)
{
    const uint32_t end = MIN(address + 2U * MAX_LABELS, FLX_ADDRESS_SPACE);
    follow_label(flow, address);
    for (uint32_t at = address + 2U; at < end && !(flow->map->marks[at] & FLX_MAPPED_CODE);
         at += 2) {
        if (flow->variables.uses[at] & PL1_USE_LABEL)
            continue;
        if (!starts_statement(flow, pl1_word_at(flow->map, (int32_t)at)))
            break;
        follow_label(flow, (uint16_t)at);
    }
}

static void take_assignment(Flow *flow, const Pl1Effect *effect)
{
    GArray *known = g_hash_table_lookup(flow->assignments, GINT_TO_POINTER(effect->address));
    if (!known) {
        known = g_array_new(FALSE, FALSE, sizeof(Pl1Effect));
        g_hash_table_insert(flow->assignments, GINT_TO_POINTER(effect->address), known);
    }
    g_array_append_vals(known, effect, 1);
    if (flow->variables.uses[effect->address] & PL1_USE_LABEL)
        queue_destination(flow, effect);
}

static void add_use(Flow *flow, int32_t address, int32_t size, Pl1Use use)
{
    for (int32_t at = address; at < FLX_ADDRESS_SPACE && at - address < size; at++)
        flow->variables.uses[at] |= (uint8_t)use;
}

static void take_effect(Flow *flow, const Pl1Effect *effect)
{
    switch (effect->kind) {
    case PL1_EFFECT_JUMP:
        queue(flow, PENDING_LABEL_ARRAY, effect->address);
        queue_destination(flow, effect);
        break;
    case PL1_EFFECT_CALL:
        queue(flow, PENDING_ROUTINE, effect->value);
        break;
    case PL1_EFFECT_ASSIGN:
        take_assignment(flow, effect);
        break;
    case PL1_EFFECT_WRITE:
        add_use(flow, effect->address, effect->value, PL1_USE_WRITTEN);
        break;
    case PL1_EFFECT_SHARE:
        add_use(flow, effect->address, 1, PL1_USE_SHARED);
        break;
    case PL1_EFFECT_USE_FILE:
        add_use(flow, effect->address, 1, PL1_USE_FILE);
        break;
    }
}

static bool decode_at(const FlxCodeMap *map, uint32_t address, Pl1Instruction *instruction)
{
    return pl1_decode(map->bytes + address, flx_code_room(map, address, PL1_MAX_LENGTH),
                      instruction);
}

static void follow_code(Flow *flow, uint32_t address)
{
    FlxCodeMap *map = flow->map;
    g_autoptr(GArray) effects = g_array_new(FALSE, FALSE, sizeof(Pl1Effect));
    while (address < FLX_ADDRESS_SPACE && !(map->marks[address] & FLX_MAPPED_CODE)) {
        const Pl1Statement statement = pl1_fold(&flow->variables, address, effects);
        const uint32_t end = address + statement.line.length;
        g_free(statement.line.text);
        g_free(statement.line.comment);
        for (Pl1Instruction step; address < end && decode_at(map, address, &step);
             address += step.length)
            flx_code_mark(map, address, step.length, true);
        for (guint i = 0; i < effects->len; i++)
            take_effect(flow, &g_array_index(effects, Pl1Effect, i));
        g_array_set_size(effects, 0);
        if (!statement.continues)
            break;
    }
}

/* The bytes that open a routine, with the one that says what follows; 0 if they are not that. */
static uint32_t opening_length(const FlxCodeMap *map, uint32_t address)
{
    const uint32_t room = flx_code_room(map, address, 2 * MAX_ARGUMENTS + 1);
    uint32_t at = 0;
    while (at < room && map->bytes[address + at] >= PL1_PUSH_ADDRESS)
        at += 2;
    if (at >= room)
        return 0;
    const uint8_t kind = map->bytes[address + at];
    return kind == PL1_Z80_FOLLOWS || kind == PL1_PSEUDO_CODE_FOLLOWS ? at + 1 : 0;
}

static void follow_routine(Flow *flow, uint16_t address)
{
    FlxCodeMap *map = flow->map;
    const uint32_t length = opening_length(map, address);
    const uint32_t body = address + length;
    if (!length || map->marks[address] & FLX_MAPPED_CODE)
        return;
    flx_code_mark(map, address, length, true);
    g_hash_table_add(flow->routines, GUINT_TO_POINTER(address));
    for (uint32_t at = address; at + 1 < body; at += 2)
        add_use(flow, flx_be16(map->bytes + at), 2, PL1_USE_WRITTEN);
    if (map->bytes[body - 1] == PL1_PSEUDO_CODE_FOLLOWS)
        follow_code(flow, body);
    else if (body < FLX_ADDRESS_SPACE)
        g_array_append_vals(map->machine_code, &(uint16_t){(uint16_t)body}, 1);
}

static void follow(void *state)
{
    Flow *flow = state;
    for (; flow->next < flow->pending->len; flow->next++) {
        const Pending pending = g_array_index(flow->pending, Pending, flow->next);
        if (pending.kind == PENDING_CODE || pending.kind == PENDING_ROUTINE)
            flow->map->marks[pending.address] |= FLX_MAPPED_TARGET;
        switch (pending.kind) {
        case PENDING_CODE:
            follow_code(flow, pending.address);
            break;
        case PENDING_ROUTINE:
            follow_routine(flow, pending.address);
            break;
        case PENDING_LABEL:
            follow_label(flow, pending.address);
            break;
        case PENDING_LABEL_ARRAY:
            follow_label_array(flow, pending.address);
            break;
        }
    }
}

static void *begin(FlxCodeMap *map)
{
    Flow *flow = g_new0(Flow, 1);
    flow->map = map;
    flow->pending = g_array_new(FALSE, FALSE, sizeof(Pending));
    flow->assignments = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    flow->routines = g_hash_table_new(NULL, NULL);
    flow->variables.map = map;
    flow->variables.first_label = FLX_ADDRESS_SPACE;
    if (map->program->is_routine)
        queue(flow, PENDING_ROUTINE, map->program->entry);
    else
        queue(flow, PENDING_CODE, map->program->start);
    return flow;
}

static int32_t enter(void *state, FlxTransfer transfer)
{
    const bool runs_hl = transfer.target == PL1_GIN || (transfer.target == PL1_INTERPRETER &&
                                                        transfer.hl_stored_at == PL1_COUNTER);
    if (!runs_hl)
        return FLX_NONE;
    queue(state, PENDING_CODE, transfer.hl);
    return transfer.hl;
}

static FlxPseudoLine describe_opening(const FlxCodeMap *map, uint16_t address)
{
    const uint32_t length = opening_length(map, address);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "P%04X: PROC", address);
    for (uint32_t at = 0; at + 1 < length; at += 2)
        g_string_append_printf(text, "%sV%04X", at ? ", " : "(",
                               flx_be16(map->bytes + address + at));
    g_string_append(text, length > 1 ? ")" : "");
    const bool is_z80 = map->bytes[address + length - 1] == PL1_Z80_FOLLOWS;
    return (FlxPseudoLine){g_string_free(text, FALSE), g_strdup(is_z80 ? "In Z80 code" : NULL),
                           length, FLX_NONE, true};
}

/* An instruction that pushes a label, or the address of one, leads where its statement does. */
static FlxPseudoLine describe_instruction(const Flow *flow, uint16_t address)
{
    const FlxCodeMap *map = flow->map;
    Pl1Instruction instruction = {PL1_END, 1, 0};
    decode_at(map, address, &instruction);
    FlxPseudoLine line = {pl1_instruction_text(&instruction), NULL, instruction.length, FLX_NONE,
                          true};
    if (instruction.opcode != PL1_PUSH_ADDRESS)
        return line;
    if (flow->variables.uses[instruction.operand] & PL1_USE_LABEL)
        line.target = pl1_word_at(map, instruction.operand);
    else if (map->marks[instruction.operand] & FLX_MAPPED_TARGET)
        line.target = instruction.operand;
    return line;
}

static bool describe(void *state, uint16_t address, FlxListingFlags flags, FlxPseudoLine *line)
{
    const Flow *flow = state;
    const bool is_reached = flow->map->marks[address] & FLX_MAPPED_START;
    Pl1Instruction first;
    if (g_hash_table_contains(flow->routines, GUINT_TO_POINTER(address))) {
        *line = describe_opening(flow->map, address);
        return true;
    }
    if (!decode_at(flow->map, address, &first))
        return false;
    if (flags & FLX_LISTING_UNFOLDED) {
        *line = describe_instruction(flow, address);
        return true;
    }
    const Pl1Statement statement = pl1_fold(&flow->variables, address, NULL);
    *line = statement.line;
    if (is_reached || statement.is_whole)
        return true;
    g_free(line->text);
    g_free(line->comment);
    return false;
}

static void end(void *state)
{
    Flow *flow = state;
    g_array_unref(flow->pending);
    g_hash_table_unref(flow->assignments);
    g_hash_table_unref(flow->routines);
    g_free(flow);
}

const FlxInterpreter pl1_interpreter = {begin, enter, follow, describe, end};

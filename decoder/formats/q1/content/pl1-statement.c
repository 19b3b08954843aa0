#include "formats/q1/content/pl1-statement.h"

#include "formats/q1/content/pl1-code.h"
#include "formats/q1/content/rom.h"

enum { MAX_DEPTH = 48, MAX_INSTRUCTIONS = 160 };

typedef struct {
    Pl1Wording wording;
    Pl1Operand stack[MAX_DEPTH];
    uint32_t depth;
    bool underflows;
    GArray *effects;
    const char *device;  /* that it has chosen for PUT, or NULL */
    const char *earlier; /* what has been done while operands waited for the rest */
    const char *text;    /* set by the instruction that ends it */
    int32_t target;
    bool jumps;
    bool continues;
} Folder;

#define SAY(...) pl1_say(&folder->wording, __VA_ARGS__)

static void push(Folder *folder, Pl1Operand operand)
{
    folder->stack[folder->depth++] = operand;
}

/* Machine code that runs pseudo-code, or the statement before, may have left operands. */
static Pl1Operand pop(Folder *folder)
{
    folder->underflows |= !folder->depth;
    return folder->depth ? folder->stack[--folder->depth] : pl1_operand("POP()", PL1_BINDS_WHOLLY);
}

static Pl1Operand pop_string(Folder *folder)
{
    const bool is_empty = !folder->depth;
    const Pl1Operand top = pop(folder);
    if (top.is_string || is_empty)
        return top;
    const Pl1Operand address = pop(folder);
    return pl1_string(&folder->wording, &address, &top);
}

static const char *pop_text(Folder *folder)
{
    return pop(folder).text;
}

static void add_effect(Folder *folder, Pl1Effect effect)
{
    if (folder->effects)
        g_array_append_val(folder->effects, effect);
}

static void note(Folder *folder, Pl1EffectKind kind, int32_t address, int32_t value)
{
    if (address != FLX_NONE)
        add_effect(folder, (Pl1Effect){kind, address, value, FLX_NONE});
}

/* A part that is found at run time counts against the start of its variable. */
static void note_write(Folder *folder, const Pl1Operand *target, int32_t size)
{
    note(folder, PL1_EFFECT_WRITE, target->value, size < 0 ? 1 : size);
    note(folder, PL1_EFFECT_WRITE, target->base, size != 0);
}

/* Notes that control may go where an operand says, and gives that in words. */
static const char *destination(Folder *folder, const Pl1Operand *label)
{
    add_effect(folder,
               (Pl1Effect){PL1_EFFECT_JUMP, label->array, label->value, label->loaded_from});
    folder->target = label->value;
    folder->jumps = true;
    return label->value == FLX_NONE ? label->text : SAY("L%04X", (unsigned)label->value);
}

static void store(Folder *folder, const Pl1Instruction *instruction)
{
    const Pl1Operand value = pop(folder);
    const Pl1Operand target = pop(folder);
    const int32_t variable = pl1_whole_variable(&target);
    const bool is_word = instruction->opcode == PL1_STORE_BINARY;
    note_write(folder, &target,
               is_word                                  ? 2
               : instruction->opcode == PL1_STORE_FIXED ? instruction->operand >> 8
                                                        : instruction->operand);
    if (is_word && (variable == PL1_ON_ERROR || variable == PL1_ON_ENDFILE)) {
        folder->text = SAY("ON %s GO TO %s", variable == PL1_ON_ERROR ? "ERROR" : "ENDFILE",
                           destination(folder, &value));
        return;
    }
    if (is_word && target.base != FLX_NONE)
        add_effect(folder,
                   (Pl1Effect){PL1_EFFECT_ASSIGN, target.base, value.value, value.loaded_from});
    note(folder, PL1_EFFECT_SHARE, value.base, FLX_NONE);
    const bool is_file =
        variable != FLX_NONE && folder->wording.variables->uses[variable] & PL1_USE_FILE;
    folder->text = SAY(is_file ? "UNSPEC(%s) = %s" : "%s = %s",
                       pl1_place(&folder->wording, &target), value.text);
}

static const char *string_target(Folder *folder, const Pl1Operand *target)
{
    note_write(folder, target, target->length);
    return target->place ? target->place : target->text;
}

static void store_string(Folder *folder, bool has_more)
{
    const Pl1Operand source = pop_string(folder);
    Pl1Operand target = pop_string(folder);
    target.appended =
        target.appended ? SAY("%s CAT %s", target.appended, source.text) : source.text;
    target.is_string = true;
    if (has_more)
        push(folder, target);
    else
        folder->text = SAY("%s = %s", string_target(folder, &target), target.appended);
}

/* The source shows no conversions, so nor does its text here. */
static void convert(Folder *folder, bool to_string)
{
    const Pl1Operand from = to_string ? pop(folder) : pop_string(folder);
    Pl1Operand to = pl1_operand(from.text, from.binding);
    to.is_string = to_string;
    push(folder, to);
}

static void combine(Folder *folder, const Pl1Instruction *instruction)
{
    Pl1Wording *wording = &folder->wording;
    const Pl1Opcode opcode = instruction->opcode;
    const bool takes_strings =
        opcode == PL1_COMPARE_STRING || opcode == PL1_VERIFY || opcode == PL1_INDEX;
    const Pl1Operand right = takes_strings ? pop_string(folder) : pop(folder);
    const Pl1Operand left = takes_strings ? pop_string(folder) : pop(folder);
    if (opcode <= PL1_COMPARE_STRING)
        push(folder, pl1_compare(wording, &left, instruction->operand, &right));
    else if (opcode <= PL1_ADD_DECIMAL)
        push(folder, pl1_add(wording, &left, &right));
    else if (opcode <= PL1_MULTIPLY_DECIMAL)
        push(folder, pl1_multiply(wording, &left, &right));
    else if (opcode <= PL1_DIVIDE_DECIMAL)
        push(folder, pl1_infix(wording, &left, "/", PL1_BINDS_PRODUCT, &right));
    else if (opcode == PL1_AND)
        push(folder, pl1_infix(wording, &left, "&", PL1_BINDS_AND, &right));
    else if (opcode == PL1_OR)
        push(folder, pl1_infix(wording, &left, "|", PL1_BINDS_OR, &right));
    else
        push(folder, pl1_operand(SAY("%s(%s, %s)", opcode == PL1_VERIFY ? "VERIFY" : "INDEX",
                                     left.text, right.text),
                                 PL1_BINDS_WHOLLY));
}

static Pl1Operand logical_not(Folder *folder, const Pl1Operand *operand)
{
    Pl1Operand result = pl1_operand(
        SAY("¬%s", pl1_bound(&folder->wording, operand, PL1_BINDS_WHOLLY)), PL1_BINDS_WHOLLY);
    result.opposite = operand->text;
    return result;
}

static Pl1Operand apply(Folder *folder, const Pl1Instruction *instruction)
{
    Pl1Wording *wording = &folder->wording;
    const Pl1Operand operand = instruction->opcode == PL1_LENGTH ? pop_string(folder) : pop(folder);
    switch (instruction->opcode) {
    case PL1_LOAD_BINARY:
        return pl1_load_binary(wording, &operand);
    case PL1_LOAD_FLOAT:
        return pl1_load_decimal(wording, &operand, instruction->operand, FLX_NONE);
    case PL1_LOAD_FIXED:
        return pl1_load_decimal(wording, &operand, instruction->operand >> 8,
                                instruction->operand & UINT8_MAX);
    case PL1_NOT:
        return logical_not(folder, &operand);
    case PL1_LENGTH:
        return pl1_operand(SAY("LENGTH(%s)", operand.text), PL1_BINDS_WHOLLY);
    default:
        return pl1_negate(wording, &operand);
    }
}

static void jump_unless(Folder *folder)
{
    const Pl1Operand label = pop(folder);
    const Pl1Operand condition = pop(folder);
    folder->text =
        SAY("IF %s THEN GO TO %s",
            condition.opposite ? condition.opposite : logical_not(folder, &condition).text,
            destination(folder, &label));
}

/* The counter less its limit, the step, and the two ways on. */
static void test_loop(Folder *folder)
{
    const Pl1Operand body = pop(folder);
    const Pl1Operand after = pop(folder);
    const Pl1Operand step = pop(folder);
    const Pl1Operand excess = pop(folder);
    const char *range = excess.minuend ? SAY("%s TO %s", excess.minuend, excess.subtrahend)
                                       : SAY("%s TO 0", excess.text);
    const char *inside = destination(folder, &body);
    folder->text = SAY("DO %s%s: GO TO %s, at the end to %s", range,
                       g_str_equal(step.text, "1") ? "" : SAY(" BY %s", step.text), inside,
                       destination(folder, &after));
    folder->continues = false;
}

/* A function leaves its result in an argument, whose address the caller has pushed before. */
static void call(Folder *folder)
{
    const Pl1Operand routine = pop(folder);
    const char *arguments = NULL;
    for (;;) {
        const Pl1Operand *top = folder->depth ? &folder->stack[folder->depth - 1] : NULL;
        if (!top || (top->is_immediate && !top->value))
            break;
        const Pl1Operand argument = pop(folder);
        const char *text = pl1_argument(&folder->wording, &argument);
        note(folder, PL1_EFFECT_SHARE, argument.base, FLX_NONE);
        arguments = arguments ? SAY("%s, %s", text, arguments) : text;
    }
    pop(folder);
    add_effect(folder, (Pl1Effect){PL1_EFFECT_CALL, FLX_NONE, routine.value, routine.loaded_from});
    folder->target = routine.value;
    const char *name =
        routine.value == FLX_NONE ? routine.text : SAY("P%04X", (unsigned)routine.value);
    folder->text = arguments ? SAY("CALL %s(%s)", name, arguments) : SAY("CALL %s", name);
}

static const char *pop_file(Folder *folder)
{
    const Pl1Operand file = pop(folder);
    note(folder, PL1_EFFECT_USE_FILE, pl1_whole_variable(&file), FLX_NONE);
    return SAY("FILE(%s)", pl1_place(&folder->wording, &file));
}

static void transfer(Folder *folder, const Pl1Instruction *instruction)
{
    static const char *const verbs[] = {"READ", "WRITE", "REWRITE", "READ"};
    const bool is_keyed = instruction->opcode == PL1_READ_KEY;
    const bool reads = is_keyed || instruction->opcode == PL1_READ;
    const char *offset = is_keyed ? pop_text(folder) : NULL;
    const Pl1Operand buffer = pop(folder);
    const Pl1Operand size = pop(folder);
    const char *file = pop_file(folder);
    const char *key = "";
    if (is_keyed) {
        const Pl1Operand address = pop(folder);
        const Pl1Operand length = pop(folder);
        key = SAY(" KEY(%s)", pl1_string(&folder->wording, &address, &length).text);
    }
    if (reads)
        note_write(folder, &buffer, size.value * MAX(instruction->operand, 1));
    if (instruction->operand != 1)
        folder->wording.remark = SAY("%u records", instruction->operand);
    else if (offset && !g_str_equal(offset, "0"))
        folder->wording.remark = SAY("The key is at offset %s", offset);
    folder->text = SAY("%s%s %s %s(%s[%s])", verbs[instruction->opcode - PL1_READ], key, file,
                       reads ? "INTO" : "FROM", pl1_place(&folder->wording, &buffer), size.text);
}

static const char *repeated(Folder *folder)
{
    const Pl1Operand count = pop(folder);
    const Pl1Operand character = pop(folder);
    if (character.value == PL1_NEW_LINE)
        return count.value == 1 ? "SKIP" : SAY("SKIP(%s)", count.text);
    if (character.value == ' ')
        return SAY("EDIT(X(%s))", count.text);
    return SAY("REPEAT(BYTE(%s), %s)", character.text, count.text);
}

static void put(Folder *folder, Pl1Opcode opcode)
{
    const char *what = NULL;
    if (opcode == PL1_PUT_REPEATED) {
        what = repeated(folder);
    } else if (opcode == PL1_PUT_STRING || opcode == PL1_PUT_NUMBER) {
        what = SAY("LIST(%s)", (opcode == PL1_PUT_STRING ? pop_string(folder) : pop(folder)).text);
    } else {
        const char *format = opcode == PL1_PUT_PADDED ? SAY("A(%s)", pop_text(folder))
                                                      : SAY("P%s", pop_string(folder).text);
        what = SAY("EDIT(%s)(%s)", pop_string(folder).text, format);
    }
    folder->text =
        folder->device ? SAY("PUT FILE(%s) %s", folder->device, what) : SAY("PUT %s", what);
    folder->device = NULL;
}

static void choose_device(Folder *folder, uint16_t driver)
{
    const FlxSymbol *symbol = flx_symbol_find(q1_machine.routines, driver);
    folder->device = symbol ? symbol->name : SAY("P%04X", driver);
}

static void finish(Folder *folder, const char *text)
{
    folder->text = text;
    folder->jumps = true;
    folder->continues = false;
}

/* False for an instruction that is no statement's last. */
static bool run_verb(Folder *folder, const Pl1Instruction *instruction)
{
    const Pl1Opcode opcode = instruction->opcode;
    if (opcode >= PL1_STORE_BINARY && opcode <= PL1_STORE_FIXED) {
        store(folder, instruction);
    } else if (opcode >= PL1_PUT_STRING && opcode <= PL1_PUT_REPEATED) {
        put(folder, opcode);
    } else if (opcode >= PL1_READ && opcode <= PL1_READ_KEY) {
        transfer(folder, instruction);
    } else if (opcode == PL1_OPEN || opcode == PL1_CLOSE) {
        folder->text = SAY("%s %s", opcode == PL1_OPEN ? "OPEN" : "CLOSE", pop_file(folder));
    } else if (opcode == PL1_GET_LINE) {
        folder->text = "GET SKIP";
    } else if (opcode == PL1_GET_STRING) {
        const Pl1Operand target = pop_string(folder);
        folder->text = SAY("GET LIST(%s)", string_target(folder, &target));
    } else if (opcode == PL1_JUMP) {
        const Pl1Operand label = pop(folder);
        finish(folder, SAY("GO TO %s", destination(folder, &label)));
    } else if (opcode == PL1_JUMP_UNLESS) {
        jump_unless(folder);
    } else if (opcode == PL1_LOOP_BINARY || opcode == PL1_LOOP_DECIMAL) {
        test_loop(folder);
    } else if (opcode == PL1_RETURN || opcode == PL1_END) {
        finish(folder, opcode == PL1_END ? "END" : "RETURN");
    } else {
        return false;
    }
    return true;
}

static void run(Folder *folder, const Pl1Instruction *instruction)
{
    if (run_verb(folder, instruction))
        return;
    switch (instruction->opcode) {
    case PL1_PUSH_ADDRESS:
        push(folder, pl1_address(&folder->wording, instruction->operand));
        break;
    case PL1_PUSH_BYTE:
    case PL1_PUSH_WORD:
        push(folder, pl1_immediate(&folder->wording, instruction->operand));
        break;
    case PL1_GET_NUMBER:
        push(folder, pl1_operand("GET()", PL1_BINDS_WHOLLY));
        break;
    case PL1_LOAD_BINARY:
    case PL1_LOAD_FLOAT:
    case PL1_LOAD_FIXED:
    case PL1_NEGATE_BINARY:
    case PL1_NEGATE_DECIMAL:
    case PL1_NOT:
    case PL1_LENGTH:
        push(folder, apply(folder, instruction));
        break;
    case PL1_STRING_TO_BINARY:
    case PL1_STRING_TO_DECIMAL:
    case PL1_BINARY_TO_STRING:
    case PL1_DECIMAL_TO_STRING:
        convert(folder, instruction->opcode >= PL1_BINARY_TO_STRING);
        break;
    case PL1_SECOND_TO_DECIMAL:
        break;
    case PL1_STORE_STRING:
    case PL1_APPEND:
        store_string(folder, instruction->opcode == PL1_APPEND);
        break;
    case PL1_DEVICE:
        choose_device(folder, instruction->operand);
        break;
    case PL1_CALL:
        call(folder);
        break;
    default:
        combine(folder, instruction);
    }
}

/* Whatever no instruction has used comes first, as it was worked out first. */
static char *whole_text(Folder *folder)
{
    GString *text = g_string_new(NULL);
    g_string_append(text, folder->earlier ? folder->earlier : "");
    if (folder->device)
        g_string_append_printf(text, "%sPUT FILE(%s)", text->len ? "; " : "", folder->device);
    for (uint32_t i = 0; i < folder->depth; i++) {
        g_string_append(text, i ? ", " : text->len ? "; PUSH " : "PUSH ");
        g_string_append(text, folder->stack[i].text);
    }
    if (folder->text || !text->len) {
        g_string_append(text, text->len ? "; " : "");
        g_string_append(text, folder->text ? folder->text : "CONVERT");
    }
    return g_string_free(text, FALSE);
}

Pl1Statement pl1_fold(const Pl1Variables *variables, uint32_t address, GArray *effects)
{
    const FlxCodeMap *map = variables->map;
    const uint8_t kind = FLX_MAPPED_CODE | FLX_MAPPED_START | FLX_MAPPED_PSEUDO | FLX_MAPPED_TARGET;
    const uint8_t going_on = map->marks[address] & kind & (uint8_t)~FLX_MAPPED_TARGET;
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
    Folder folder = {.wording = {variables, texts, NULL, true},
                     .effects = effects,
                     .target = FLX_NONE,
                     .continues = true};
    uint32_t next = address;
    for (uint32_t count = 0; !folder.text && count < MAX_INSTRUCTIONS && folder.depth < MAX_DEPTH;
         count++) {
        Pl1Instruction instruction;
        const uint32_t room = flx_code_room(map, next, PL1_MAX_LENGTH);
        if (!room || (count && (map->marks[next] & kind) != going_on) ||
            !pl1_decode(map->bytes + next, room, &instruction))
            break;
        next += instruction.length;
        run(&folder, &instruction);
        if (folder.text && folder.depth && !folder.jumps) {
            folder.earlier = folder.earlier
                                 ? pl1_say(&folder.wording, "%s; %s", folder.earlier, folder.text)
                                 : folder.text;
            folder.text = NULL;
        }
    }
    if (next == address)
        return (Pl1Statement){.line.target = FLX_NONE};
    return (Pl1Statement){{whole_text(&folder), g_strdup(folder.wording.remark), next - address,
                           folder.target, folder.wording.sound},
                          folder.continues,
                          folder.text && !folder.depth && !folder.underflows};
}

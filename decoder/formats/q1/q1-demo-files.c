/* What is on the demo disk. In its text, [ \ ] are the Swedish letters Ä Ö Å. */
#include "formats/q1/content/demo-program.h"
#include "formats/q1/q1-demo.h"
#include "formats/q1/q1-loader.h"
#include "model/bytes.h"

#include <math.h>
#include <string.h>

enum { LINE = 79, ARTICLE = 100, ORDER = 60, PICTURE_ROW = 133, WAVE_ROW = 256 };

static const char readme[] =
    "FLUXLENS DEMO DISK\n"
    "\n"
    "No Q1 ever wrote this disk. Fluxlens made it, and then damaged it on purpose.\n"
    "\n"
    "SIEVE     A Z80 program in several loader blocks. It prints primes.\n"
    "STOCK     PL/1 source with Swedish letters. One line is bad: mend it by eye.\n"
    "ARTICLES  A table, as STOCK declares it. One record has lost its ID.\n"
    "PRICES    A printed list. One line passes its sum only by a guess.\n"
    "ORDERS    Mould has grown across its tracks, and they were read twice.\n"
    "FRACTAL   A picture for a wide printer.\n"
    "WAVES     A table of numbers.\n"
    "COMPILED  STOCK without its printer test, compiled for the ROM to interpret.\n"
    "\n"
    "A deleted memo survives as a remnant. The innermost tracks were never written.\n";

static const char stock[] =
    "/* STOCK: LAGERV[RDE PER ARTIKEL, OCH VAD SOM B\\R BEST[LLAS P] NYTT */\n"
    "/* A DEMO FOR FLUXLENS. THE PRINTER TEST BELOW HAS A SCRATCH ON IT. */\n"
    "DCL TEST CHAR(43) INIT(\n"
    "  'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG');\n"
    "DCL ARTICLES FILE;\n"
    "DCL 1 ARTIKEL,\n"
    "      2 NUMMER   CHAR(6),\n"
    "      2 NAMN     CHAR(40),\n"
    "      2 ANTAL    BINARY,\n"
    "      2 MINIMUM  BINARY,\n"
    "      2 PRIS     BINARY,          /* I \\RE */\n"
    "      2 V[RDE    FIXED(9,2),\n"
    "      2 VIKT     FLOAT(6),        /* I KG */\n"
    "      2 RESERV   CHAR(38);\n"
    "DCL SUMMA FIXED(11,2) INIT(0),\n"
    "    BELOPP FIXED(9,2),\n"
    "    RADER BINARY INIT(0);\n"
    "\n"
    "RUBRIK: PROC;\n"
    "    PUT SKIP(3) EDIT('LAGERF\\RTECKNING')(A(40))('V[RDE')(A);\n"
    "    PUT SKIP;\n"
    "    RADER = 0;\n"
    "    RETURN;\n"
    "END;\n"
    "\n"
    "    PUT SKIP LIST(TEST);\n"
    "    OPEN ARTICLES;\n"
    "    CALL RUBRIK;\n"
    "IGEN:\n"
    "    ON ENDFILE GO TO SLUT;\n"
    "    READ FILE(ARTICLES) INTO(ARTIKEL);\n"
    "    IF ANTAL \x7f= 0 THEN DO;\n"
    "        BELOPP = ANTAL * PRIS / 100;\n"
    "        SUMMA = SUMMA + BELOPP;\n"
    "        PUT SKIP EDIT(NUMMER)(A(8))(NAMN)(A(32))(BELOPP)(P'ZZZZZZ9V.99');\n"
    "        IF ANTAL < MINIMUM THEN PUT EDIT('  F\\R F], BEST[LL')(A);\n"
    "        RADER = RADER + 1;\n"
    "    END;\n"
    "    IF RADER > 50 THEN CALL RUBRIK;\n"
    "    GO TO IGEN;\n"
    "SLUT:\n"
    "    PUT SKIP(2) EDIT('SUMMA F\\R HELA LAGRET')(A(38))(SUMMA)(P'ZZZZZZZZ9V.99');\n"
    "    CALL SIGNAL;\n"
    "    CLOSE ARTICLES;\n"
    "END;\n";

static const char memo[] = "MEMO: THIS FILE WAS DELETED.\n"
                           "Deleting a file takes it out of the INDEX and leaves its records.\n"
                           "They stay readable until another file is given their track.\n"
                           "Gl|m inte att s{kerhetskopiera p} fredag.\n";

static const uint8_t sieve_main[] = {
    0x3e, 0x05, 0xd3, 0x04, /* 4300         ld a,5; out (4),a: reset the display */
    0x21, 0x00, 0x44,       /* 4304         ld hl,title */
    0xcd, 0x80, 0x43,       /* 4307         call print */
    0x21, 0x00, 0x46, 0xaf, /* 430A         ld hl,struck; xor a */
    0x77, 0x2c, 0x20, 0xfc, /* 430E clear:  ld (hl),a; inc l; jr nz,clear */
    0x0e, 0x02,             /* 4312         ld c,2 */
    0x69, 0x7e, 0xb7,       /* 4314 next:   ld l,c; ld a,(hl); or a */
    0x20, 0x0e,             /* 4317         jr nz,skip */
    0x79, 0xcd, 0x90, 0x43, /* 4319         ld a,c; call number */
    0x79,                   /* 431D         ld a,c */
    0x81, 0x38, 0x06,       /* 431E strike: add a,c; jr c,skip */
    0x6f, 0x36, 0x01,       /* 4321         ld l,a; ld (hl),1 */
    0xc3, 0x1e, 0x43,       /* 4324         jp strike */
    0x0c, 0x20, 0xea,       /* 4327 skip:   inc c; jr nz,next */
    0x21, 0x00, 0x45,       /* 432A         ld hl,ending */
    0xcd, 0x80, 0x43,       /* 432D         call print */
    0xdb, 0x01, 0xb7,       /* 4330 wait:   in a,(1); or a: the keyboard */
    0x28, 0xfb,             /* 4333         jr z,wait */
    0xc3, 0x00, 0x00,       /* 4335         jp 0: restart */
};

static const uint8_t sieve_print[] = {
    0x7e, 0xb7, 0xc8, /* 4380 print:  ld a,(hl); or a; ret z */
    0xd3, 0x03,       /* 4383         out (3),a */
    0x23, 0x18, 0xf8, /* 4385         inc hl; jr print */
};

static const uint8_t sieve_number[] = {
    0x06, 0x64, 0xcd, 0xa3, 0x43, /* 4390 number: ld b,100; call digit */
    0x06, 0x0a, 0xcd, 0xa3, 0x43, /* 4395         ld b,10; call digit */
    0xc6, 0x30, 0xd3, 0x03,       /* 439A         add a,'0'; out (3),a */
    0x3e, 0x20, 0xd3, 0x03, 0xc9, /* 439E         ld a,' '; out (3),a; ret */
    0x16, 0x2f,                   /* 43A3 digit:  ld d,'0'-1 */
    0x14, 0x90, 0x30, 0xfc,       /* 43A5 again:  inc d; sub b; jr nc,again */
    0x80, 0x5f, 0x7a,             /* 43A9         add a,b; ld e,a; ld a,d */
    0xd3, 0x03, 0x7b, 0xc9,       /* 43AC         out (3),a; ld a,e; ret */
};

static const char sieve_title[] = "THE SIEVE OF ERATOSTHENES                      "
                                  "A demo program for Fluxlens. It strikes out the"
                                  "multiples of each number, and prints what is   "
                                  "left: all the primes below 256.                ";
static const char sieve_ending[] = "That is all of them. Press any key to restart.";

static void make_sieve(GByteArray *file)
{
    q1_put_block(file, 0x4300, sieve_main, sizeof sieve_main);
    q1_put_block(file, 0x4380, sieve_print, sizeof sieve_print);
    q1_put_block(file, 0x4390, sieve_number, sizeof sieve_number);
    q1_put_block(file, 0x4400, sieve_title, sizeof sieve_title);
    q1_put_block(file, 0x4500, sieve_ending, sizeof sieve_ending);
    q1_put_block(file, Q1_ENTRY_VECTOR, (const uint8_t[]){0x00, 0x43}, 2);
}

static uint8_t *put_padded(GByteArray *file, const char *text, size_t size)
{
    return memcpy(flx_bytes_grow(file, size, ' '), text, MIN(strcspn(text, "\n"), size));
}

static void put_lines(GByteArray *file, const char *text)
{
    for (; *text; text = strchr(text, '\n') + 1)
        put_padded(file, text, LINE);
}

static void make_readme(GByteArray *file)
{
    put_lines(file, readme);
}

static void make_stock(GByteArray *file)
{
    put_lines(file, stock);
}

enum { N_ARTICLES = 720, N_ORDERS = 1790 };

static void name_article(uint32_t number, char *text, size_t size)
{
    static const char *const things[] = {"SKRUV", "MUTTER", "BRICKA", "FJ[DER",  "R\\R", "G]NGJ[RN",
                                         "NIT",   "SPRINT", "\\GLA",  "L]SRING", "BULT", "KROK"};
    static const char *const metals[] = {"ST]L", "M[SSING", "KOPPAR", "F\\RZINKAD", "ROSTFRI"};
    g_snprintf(text, size, "%05u %s, %s, %u MM", 10000 + 5 * number, things[number / 60],
               metals[number / 12 % 5], 3 + number % 12);
}

static uint32_t price_of(uint32_t number)
{
    return 25 + number / 60 * 40 + number % 60 * 15;
}

static void put_bcd(uint8_t *bytes, size_t size, uint32_t value)
{
    for (size_t i = size; i-- > 0; value /= 100)
        bytes[i] = (uint8_t)(value / 10 % 10 << 4 | value % 10);
}

static void make_articles(GByteArray *file)
{
    for (uint32_t i = 0; i < N_ARTICLES; i++) {
        char name[47];
        name_article(i, name, sizeof name);
        uint8_t *record = put_padded(file, name, ARTICLE);
        const uint32_t count = i * 7919 % 2000;
        const uint32_t millimetres = 3 + i % 12;
        flx_put_le16(record + 46, count);
        flx_put_le16(record + 48, 100);
        flx_put_le16(record + 50, price_of(i));
        put_bcd(record + 52, 5, count * price_of(i));
        record[57] = 0x3f; /* a FLOAT's exponent: times 1/100 */
        put_bcd(record + 58, 4, millimetres * millimetres * (300 + i / 60 * 15) * 1000);
    }
}

static void make_prices(GByteArray *file)
{
    put_lines(file, "PRISLISTA F\\R J[RNVAROR\n\n");
    for (uint32_t i = 0; i < N_ARTICLES; i++) {
        char name[47];
        char line[LINE + 1];
        name_article(i, name, sizeof name);
        g_snprintf(line, sizeof line, "%-46s %4u:%02u KR", name, price_of(i) / 100,
                   price_of(i) % 100);
        put_padded(file, line, LINE);
    }
}

static void make_orders(GByteArray *file)
{
    for (uint32_t i = 0; i < N_ORDERS; i++) {
        const uint32_t article = i * 331 % N_ARTICLES;
        char name[47];
        name_article(article, name, sizeof name);
        uint8_t *header = flx_bytes_grow(file, 8, 0);
        flx_put_le16(header, 5000 + i);
        flx_put_le16(header + 2, 1 + i / 5); /* the day of the year */
        flx_put_le16(header + 4, 10 + i * 37 % 490);
        flx_put_le16(header + 6, price_of(article));
        put_padded(file, name, ORDER - 8);
    }
}

/* Lying on its side, down a long strip of paper. */
static void make_fractal(GByteArray *file)
{
    static const char shades[] = " .,:;-=+*o%&@#";
    const uint32_t rows = 520;
    put_padded(file, "THE MANDELBROT SET, FOR A PRINTER OF 133 COLUMNS", PICTURE_ROW);
    for (uint32_t row = 0; row < rows; row++) {
        uint8_t *line = flx_bytes_grow(file, PICTURE_ROW, ' ');
        for (uint32_t column = 0; column <= PICTURE_ROW / 2; column++) {
            const double a = 2.7 * row / rows - 2.1;
            const double b = 2.4 * column / (PICTURE_ROW - 1) - 1.2;
            size_t steps = 0;
            for (double x = a, y = b; steps < sizeof shades - 2 && x * x + y * y < 4; steps++) {
                const double next = x * x - y * y + a;
                y = 2 * x * y + b;
                x = next;
            }
            line[column] = line[PICTURE_ROW - 1 - column] = (uint8_t)shades[steps];
        }
    }
}

/* Record n holds n + 1 cycles of a sine. */
static void make_waves(GByteArray *file)
{
    uint8_t sine[WAVE_ROW];
    for (uint32_t i = 0; i < WAVE_ROW; i++)
        sine[i] = (uint8_t)lround(128 + 127 * sin(2 * G_PI * i / WAVE_ROW));
    for (uint32_t cycles = 1; cycles <= 400; cycles++) {
        uint8_t *record = flx_bytes_grow(file, WAVE_ROW, 0);
        for (uint32_t i = 0; i < WAVE_ROW; i++)
            record[i] = sine[i * cycles % WAVE_ROW];
    }
}

static void make_memo(GByteArray *file)
{
    put_lines(file, memo);
}

/* The last entry of the INDEX takes the place of the one before it. */
static void delete_last_but_one(Q1Plan *plan)
{
    const Q1TrackPlan *index = q1_plan_track(plan, 0, 0);
    Q1Entry head = q1_entry_parse(index->records[0].payload);
    head.count--;
    memcpy(index->records[head.count - 1].payload, index->records[head.count].payload,
           Q1_ENTRY_SIZE);
    q1_entry_pack(&head, index->records[0].payload);
}

Q1Plan *q1_demo_plan(void)
{
    static const struct {
        const char *name;
        void (*make)(GByteArray *file);
        uint32_t record_size;
        bool is_protected;
    } files[] = {
        {"README", make_readme, LINE, true},
        {"SIEVE", make_sieve, Q1_PROGRAM_RECORD_SIZE, true},
        {"STOCK", make_stock, LINE, false},
        {"ARTICLES", make_articles, ARTICLE, false},
        {"PRICES", make_prices, LINE, false},
        {"ORDERS", make_orders, ORDER, false},
        {"FRACTAL", make_fractal, PICTURE_ROW, false},
        {"WAVES", make_waves, WAVE_ROW, false},
        {"MEMO", make_memo, LINE, false},
        {"COMPILED", q1_make_compiled_stock, Q1_PROGRAM_RECORD_SIZE, false},
    };
    Q1Plan *plan = q1_plan_new(&q1_recording_lite);
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(GByteArray) data = g_byte_array_new();
        files[i].make(data);
        q1_plan_add_file(plan, &(Q1FilePlan){files[i].name, files[i].record_size, data->data,
                                             data->len, .is_protected = files[i].is_protected});
    }
    delete_last_but_one(plan);
    return plan;
}

/* GCC optimises for size all that is sure to reach a RARE function, so none is on the way to the end. */
#ifdef __GNUC__
#define HELPER static __attribute__((unused))
#define APART static __attribute__((unused, noinline))
#define RARE static __attribute__((unused, noinline, cold))
#else
#define HELPER static
#define APART static
#define RARE static
#endif

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>

/* Windows would turn LF into CR LF and back, and end the input at byte 26. Only a console needs that. */
HELPER void pass_bytes_unchanged(void) {
    if (!_isatty(0)) _setmode(0, _O_BINARY);
    if (!_isatty(1)) _setmode(1, _O_BINARY);
}
#endif

RARE void cannot(const char *what) {
    fprintf(stderr, "%s: error: cannot %s: %s\n", file_name, what, strerror(errno));
    exit(2);
}

HELPER void flush(void) {
    if (fflush(stdout) != 0) cannot("write the output");
}

APART void finish(void) {
    flush();
    exit(0);
}

RARE void stop_at_limit(const char *message) {
    flush();
    fprintf(stderr, "%s: error: %s\n", file_name, message);
    exit(3);
}
#if FAULTS

RARE void fault(long line, long column, const char *hint, const char *format, ...) {
    va_list values;
    flush();
    fprintf(stderr, "%s:%ld:%ld: error: ", file_name, line, column);
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    if (*hint || *file_hint) fprintf(stderr, "\nhint: %s%s%s", hint, *hint && *file_hint ? "; " : "", file_hint);
    fputc('\n', stderr);
    exit(1);
}
#endif
#if TIMED

HELPER void tick(void) {
    static int fuel;
    if (--fuel > 0) return;
    fuel = 4096;
    if ((double)clock() / CLOCKS_PER_SEC >= SECONDS) stop_at_limit(TIME_LIMIT);
}
#endif

/* The cells from `low` to `high` have been made, and MARGIN more lie on either side. */
static cell *low, *high;
static long long first; /* the number of the cell at `low` */
#if TRAILS
/* The addresses of the ends of stretches in which no cell of some lane is 0, as scans have found. */
static struct { uintptr_t first, last; } trails[TRAIL_COUNT];
#endif

APART void grow(long long left, long long right) {
    const size_t old_cells = low ? (size_t)(high - low + 1) + 2 * MARGIN : 0;
    const unsigned long long cells = (unsigned long long)(left + right) + (low ? old_cells : 2 * MARGIN);
    cell *tape = low ? low - MARGIN : NULL;
    tape = cells > SIZE_MAX / sizeof(cell) ? NULL : (cell *)realloc(tape, (size_t)cells * sizeof(cell));
    if (!tape) stop_at_limit("memory limit reached: the system gives no more");
    memmove(tape + left, tape, left ? old_cells * sizeof(cell) : 0);
    memset(tape, 0, (size_t)left * sizeof(cell));
    memset(tape + left + old_cells, 0, ((size_t)(cells - left) - old_cells) * sizeof(cell));
#if TRAILS
    for (int i = 0; i < TRAIL_COUNT; i++) trails[i].last = 0;
#endif
    first -= left;
    low = tape + MARGIN;
    high = tape + cells - MARGIN - 1;
}

/* Makes a cell exist, which may move them all. The tape doubles for as long as memory is plentiful. */
RARE void make_cell(long long number) {
    const long long made = high - low + 1, spare = MOST_CELLS - made;
    const long long needed = number < first ? first - number : number - first - made + 1;
    long long more = made < spare / 2 ? made : spare / 2;
    if (needed > spare) stop_at_limit(MEMORY_LIMIT);
    if (more < needed) more = needed;
#if EDGES
    if (more > TAPE_SIZE - made) more = TAPE_SIZE - made;
#endif
    grow(number < first ? more : 0, number < first ? 0 : more);
}

HELPER cell *cell_at(long long number) {
    if (number < first || number > first + (high - low)) make_cell(number);
    return low + (number - first);
}

/* Goes on in strides to a cell that is 0. Four tests in a round are quicker than one. */
#define SCAN(at, by) while (p[at] && (p += by)[at] && (p += by)[at] && (p += by)[at]) p += by
#if TRAILS

/* A scan that jumps along a trail if it comes onto it, and leaves as the trail what it has passed. */
#define FOLLOW(n, at, by, near, far, beyond) \
    if (p[at] && (p += by)[at]) { \
        const uintptr_t start = (uintptr_t)(p + at - (by)), ahead = (uintptr_t)(p + at + by); \
        const int joins = ahead >= trails[n].first && ahead <= trails[n].last; \
        if (joins) p = (cell *)trails[n].far + by - (at); \
        if (!joins || start beyond trails[n].near) trails[n].near = start; \
        SCAN(at, by); \
        trails[n].far = (uintptr_t)(p + at - (by)); \
    }
#define FOLLOW_RIGHT(n, at, by) FOLLOW(n, at, by, first, last, <)
#define FOLLOW_LEFT(n, at, by) FOLLOW(n, at, by, last, first, >)

HELPER void keep_left(int n, const cell *end) {
    trails[n].last = trails[n].last < (uintptr_t)end ? trails[n].last : (uintptr_t)end;
}

HELPER void keep_right(int n, const cell *end) {
    trails[n].first = trails[n].first > (uintptr_t)end ? trails[n].first : (uintptr_t)end;
}
#endif
#if SEARCHES

/* Goes in strides to a cell with these bits, but no farther than SEARCH_CELLS, and returns its offset. A word holds
   whole strides. Its other cells are made not to match, and it has a 0 if subtracting 1 from each sets a top bit. */
APART int search(const cell *p, int stride, cell bits) {
    enum { per_word = sizeof(uint64_t) / sizeof(cell) };
    const uint64_t ones = UINT64_MAX / (cell)-1, tops = ones << (8 * sizeof(cell) - 1);
    const int step = stride > 0 ? 2 * per_word : -2 * per_word, end = stride > 0 ? SEARCH_CELLS : -SEARCH_CELLS;
    uint64_t others, words[2];
    cell skipped[per_word];
    int at, i;
    for (at = 0; at != step; at += stride) {
        if (p[at] == bits) return at;
    }
    for (i = 0; i < per_word; i++) skipped[i] = ((stride > 0 ? i : i + 1) & (abs(stride) - 1)) != 0;
    memcpy(&others, skipped, sizeof others);
    for (; at != end; at += step) {
        memcpy(words, p + (stride > 0 ? at : at + step + 1), sizeof words);
        for (i = 0; i < 2; i++) words[i] = (words[i] ^ bits * ones) | others;
        if ((((words[0] - ones) & ~words[0]) | ((words[1] - ones) & ~words[1])) & tops) break;
    }
    while (at != end && p[at] != bits) at += stride;
    return at;
}
#endif

HELPER long long number_of(const cell *p) { return first + (p - low); }
#if !EDGES

RARE cell *grown(const cell *p) { return cell_at(number_of(p)); }
#endif
#if STOPS

/* Where a move ends that aims for this cell. */
HELPER cell *moved(long long number) { return number < 0 ? low : number >= TAPE_SIZE ? high : low + number; }
#endif
#if WRAPS

/* Where a move ends that aims for this cell. */
HELPER cell *moved(long long number) { return cell_at((number % TAPE_SIZE + TAPE_SIZE) % TAPE_SIZE); }
#endif
#if BOLOGNA

#if SIGNED
HELPER long long value(cell bits) { return (bits ^ 128) - 128; }
#else
HELPER long long value(cell bits) { return bits; }
#endif

HELPER cell *sought(long long number, long line, long column) {
    if (number >= 0 && number < TAPE_SIZE) return low + number;
    fault(line, column,
          number < 0 ? "cells are signed, so values above 127 are negative; --unsigned makes them 0 to 255"
                     : "the cells are 0 to 29999",
          "there is no cell %lld", number);
    return low;
}
#endif

APART void put(cell bits) {
#if CAPPED
    static unsigned long long room = MOST_OUTPUT;
    if (room-- == 0) stop_at_limit(OUTPUT_LIMIT);
#endif
    if (putchar((unsigned char)bits) == EOF) cannot("write the output");
}

APART void put_many(cell bits, long long times) {
    for (; times > 0; times--) {
#if TIMED
        tick();
#endif
        put(bits);
    }
}
#if READS

#if GIVEN_INPUT
static const unsigned char *input_next = input, *const input_end = input + sizeof input - 1;

HELPER int peek(void) { return input_next < input_end ? *input_next : EOF; }
#else
static unsigned char input[1 << 16], *input_next = input, *input_end = input;

/* The output is flushed before any wait for input. Only POSIX can say when that may be; elsewhere, at every byte. */
HELPER int peek(void) {
    static int ended;
    if (input_next == input_end && !ended) {
        long count;
        flush();
#if defined __unix__ || defined __APPLE__
        while ((count = (long)read(0, input, sizeof input)) < 0 && errno == EINTR) continue;
#else
        count = (long)fread(input, 1, 1, stdin);
        if (ferror(stdin)) count = -1;
#endif
        if (count < 0) cannot("read standard input");
        ended = count == 0;
        input_next = input;
        input_end = input + count;
    }
    return ended ? EOF : *input_next;
}
#endif
#if NUMBERS

HELPER int is_digit(int byte) { return byte >= '0' && byte <= '9'; }

APART void get(cell *p, long line, long column) {
    int lead, has_sign;
    while ((lead = peek()) == ' ' || (lead >= '\t' && lead <= '\r')) input_next++;
    if (lead == EOF) {
#if STORES_AT_END
        *p = AT_END;
#endif
        return;
    }
    has_sign = lead == '-' || lead == '+';
    input_next += has_sign;
    if (!is_digit(peek())) {
        fault(line, column, "",
              lead > ' ' && lead < 127
                  ? "`,` reads a number, but the input has `%c`%s; --read byte reads bytes instead"
                  : "`,` reads a number, but the input has byte %d%s; --read byte reads bytes instead",
              lead, has_sign ? " without digits" : "");
    }
    for (*p = 0; is_digit(peek()); input_next++) *p = (cell)(10 * *p + *input_next - '0');
    if (lead == '-') *p = (cell)-*p;
}
#else

APART void get(cell *p) {
#if STORES_AT_END
    *p = AT_END;
#endif
    if (peek() == EOF) return;
    *p = *input_next++;
#if CRLF
    if (*p == '\r' && peek() == '\n') *p = *input_next++;
#endif
}
#endif
#endif

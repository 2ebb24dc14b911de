
/* The plain machine takes over wherever something unusual happens, such as an edge of the tape or a fault. */
#if HASH

/* The cells round the pointer, as Bitloom's debugger shows them. */
APART void show_cells(const char *place, long long at) {
    enum { most = 12, half = most / 2 };
    char text[3][most][24]; /* numbers, values and characters */
    long long start = at - most / 4 - ((at - most / 4) % half + half) % half;
    int count = most, width = 0, across, from, row, i;
    if (at >= 0 && start < 0) start = 0;
#if EDGES
    if (TAPE_SIZE < most) count = (int)(TAPE_SIZE % most);
    if (start > TAPE_SIZE - count) start = TAPE_SIZE - count;
#endif
    for (i = 0; i < count; i++) {
        const unsigned long long bits = low[start + i - first];
        sprintf(text[0][i], "%lld", start + i);
        sprintf(text[1][i], "%llu", bits);
        strcpy(text[2][i], bits == '\n' ? "\\n" : "");
        if (bits >= ' ' && bits < 127) sprintf(text[2][i], "'%c'", (int)bits);
        for (row = 0; row < 3; row++) {
            if ((int)strlen(text[row][i]) > width) width = (int)strlen(text[row][i]);
        }
    }
    flush();
    fprintf(stderr, "%sCells\n", place);
    across = 79 / (width + 2);
    for (from = 0; from < count; from += across) {
        for (row = 0; row < 3; row++) {
            int column = 0;
            for (i = from; i < count && i < from + across; i++) {
                const int marked = row == 1 && start + i == at;
                const int gap = (i - from + 1) * (width + 2) - (int)strlen(text[row][i]) - marked - column;
                if (*text[row][i]) column += fprintf(stderr, marked ? "%*s[%s]" : "%*s%s", gap, "", text[row][i]);
            }
            if (column > 0) fputc('\n', stderr);
        }
    }
}
#endif
#if LEAPS

/* Takes all the rounds of a loop that only adds and counts its cell to 0, unless it would meet an edge. */
static int leap(const struct command *open, long long at) {
    const struct command *c;
    const unsigned long long rounds = *cell_at(at) * (unsigned long long)open->value;
#if EDGES
    for (c = open + 1; c->op != ']'; c++) {
        if (c->op == '>' || c->op == '<') at += c->op == '>' ? c->value : -c->value;
        if (at < 0 || at >= TAPE_SIZE) return 0;
    }
#endif
    for (c = open + 1; c->op != ']'; c++) {
        if (c->op == '>' || c->op == '<') at += c->op == '>' ? c->value : -c->value;
        else *cell_at(at) += (cell)(rounds * (unsigned long long)(c->op == '+' ? c->value : -c->value));
    }
    return 1;
}
#endif
#if BOLOGNA

static long long operand(const struct command *c, const cell *p) {
    return c->kind == CURRENT_CELL ? value(*p) : c->kind == CELL ? value(low[c->value]) : c->value;
}
#endif

/* Runs from one command until it comes to another, and returns the pointer. In a run such as `>>>>`, the one at fault
   is the first after those that succeed. */
APART cell *interpret(cell *p, long from, long until) {
    p = cell_at(number_of(p));
    for (struct command *c = commands + from; c - commands != until; c++) {
#if BOLOGNA
        long long x = operand(c, p);
#else
        long long x = c->value;
#endif
#if TIMED
        tick();
#endif
#if COUNTED
        static unsigned long long steps_left = MOST_STEPS;
        const unsigned long long steps = c->kind == REPEATS ? (unsigned long long)x : c->op != 0;
        if (steps > steps_left && steps_left == 0) stop_at_limit(STEP_LIMIT);
        if (steps > steps_left) x = (long long)steps_left;
#endif
        switch (c->op) {
        case '+':
#if OVERFLOWS
            if ((unsigned long long)x > LARGEST - *p) {
                fault(c->line, c->column + (long)(LARGEST - *p), "without --overflow fault, cells wrap",
                      "`+` takes cell %lld above %llu", number_of(p), LARGEST);
            }
#endif
            *p += (cell)x;
            break;
        case '-':
#if OVERFLOWS
            if ((unsigned long long)x > *p) {
                fault(c->line, c->column + (long)*p, "without --overflow fault, cells wrap",
                      "`-` takes cell %lld below 0", number_of(p));
            }
#endif
            *p -= (cell)x;
            break;
#if FALLS_OFF
        case '>':
            if (number_of(p) + x >= TAPE_SIZE) {
                fault(c->line, c->column + (long)(TAPE_SIZE - 1 - number_of(p)),
                      "--tape-size gives more cells; --tape-edge wrap joins the ends",
                      "`>` leaves the tape, whose last cell is %lld", TAPE_SIZE - 1);
            }
            p = cell_at(number_of(p) + x);
            break;
        case '<':
            if (number_of(p) < x) {
                fault(c->line, c->column + (long)number_of(p),
                      "without --tape-size and --tape-edge the tape has no ends; --tape-edge wrap joins them",
                      "`<` leaves the tape, whose first cell is 0");
            }
            p -= x;
            break;
#else
#if EDGES
        case '>': p = moved(number_of(p) + x); break;
        case '<': p = moved(number_of(p) - x); break;
#else
        case '>': p = cell_at(number_of(p) + x); break;
        case '<': p = cell_at(number_of(p) - x); break;
#endif
#endif
        case '.': put_many(*p, x); break;
#if READS
#if NUMBERS
        case ',': get(p, c->line, c->column); break;
#else
        case ',': get(p); break;
#endif
#endif
        case '[':
            if (!*p) c = commands + c->partner;
#if LEAPS
            else if (x) {
                const long long at = number_of(p);
                if (leap(c, at)) c = commands + c->partner;
                p = cell_at(at);
            }
#endif
            break;
        case ']': if (*p) c = commands + c->partner; break;
#if HASH
        case '#': show_cells(places[x], number_of(p)); break;
#endif
#if BOLOGNA
        case '*': *p = (cell)(*p * x); break;
        case '/':
            if (x == 0) fault(c->line, c->column, "", "division by zero");
            else *p = (cell)(value(*p) / x);
            break;
        case '_': *p = 0; break;
        case ':': p = sought(x, c->line, c->column); break;
        case '#': put((cell)x); break;
        /* A for loop keeps its count in its `}`, and a query has its right side there. */
        case '{': if ((commands[c->partner].value = (long)x) <= 0) c = commands + c->partner; break;
        case '}': if (--c->value > 0) c = commands + c->partner; break;
        case 'L': if (x >= operand(commands + c->partner, p)) c = commands + c->partner; break;
        case 'G': if (x <= operand(commands + c->partner, p)) c = commands + c->partner; break;
        case '=': if (x != operand(commands + c->partner, p)) c = commands + c->partner; break;
        case '!': if (x == operand(commands + c->partner, p)) c = commands + c->partner; break;
        case ')': break;
#endif
        default: finish();
        }
#if COUNTED
        if (steps > steps_left) stop_at_limit(STEP_LIMIT);
        steps_left -= steps;
#endif
    }
    return p;
}

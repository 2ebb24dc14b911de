// The jobs of the programs beside this file, by the same algorithms, in plain C++ with GMP: the speed to aim at.
// Usage: gmp NAME < input

#include <gmpxx.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <string>

namespace {

// Reads a binary number, low digit first.
unsigned long read_count() {
    unsigned long count = 0;
    for (int digit = 0, c = 0; (c = getchar_unlocked()) >= '0'; ++digit) {
        count |= static_cast<unsigned long>(c & 1) << digit;
    }
    return count;
}

void show(const mpz_class& value) { std::puts(value.get_str(2).c_str()); }

void fibonacci() {
    mpz_class a = 0;
    mpz_class b = 1;
    for (auto n = read_count(); n > 0; --n) {
        a += b;
        a.swap(b);
    }
    show(a);
}

void rule30() {
    mpz_class row = 1;
    mpz_class shifted;
    mpz_class either;
    for (auto n = read_count(); n > 0; --n) {
        shifted = row << 1;
        either = shifted | row;
        shifted <<= 1;
        row = shifted ^ either;
    }
    show(row);
}

void counter() {
    mpz_class total = 0;
    for (mpz_class left = read_count(); left != 0; --left) {
        ++total;
    }
    show(total);
}

mpz_class fib(const mpz_class& n) { return n < 2 ? n : mpz_class(fib(n - 1) + fib(n - 2)); }

void recursion() { show(fib(read_count())); }

void upper() {
    for (int c = 0; (c = getchar_unlocked()) > 1;) {
        putchar_unlocked((c & 0x40) != 0 ? c & ~0x20 : c);
    }
}

void sort() {
    std::string cells;
    for (int c = 0; (c = getchar_unlocked()) > 1;) {
        cells += static_cast<char>(c);
        for (auto i = cells.size() - 1; i > 0; --i) {
            const auto [low, high] = std::minmax({cells[i - 1], cells[i]});
            cells[i - 1] = low;
            cells[i] = high;
        }
    }
    std::fputs(cells.c_str(), stdout);
}

}  // namespace

int main(int argc, char** argv) {
    const std::map<std::string, void (*)()> jobs{
        {"fibonacci", fibonacci}, {"rule30", rule30}, {"counter", counter},
        {"recursion", recursion}, {"upper", upper},   {"sort", sort},
    };
    if (argc != 2 || !jobs.contains(argv[1])) {
        std::fputs("usage: gmp NAME < input\n", stderr);
        return 2;
    }
    jobs.at(argv[1])();
    return 0;
}

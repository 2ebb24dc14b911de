#include <fmt/core.h>

#include "languages/language.hpp"
#include "manuals.hpp"
#include "source/text.hpp"

namespace bitloom::manuals {
namespace {

std::string roff(const std::string& text) {
    std::string escaped = replaced(replaced(text, "\\", "\\e"), "-", "\\-");
    escaped = replaced(replaced(replaced(escaped, "'", "\\(aq"), "`", "\\(ga"), "^", "\\(ha");
    return "\\&" + replaced(replaced(escaped, "~", "\\(ti"), "\n", "\n\\&");
}

std::string entry(const std::string& term, const std::string& meaning) {
    return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(meaning));
}

std::string heading(const std::string& name, const std::string& summary) {
    return fmt::format(".TH {} 1 \"\" \"Bitloom {}\" \"User Commands\"\n.SH NAME\n{} \\- {}\n", name, version(), name,
                       roff(summary));
}

}  // namespace

std::string manual_page(const cli::Command& command) {
    std::string page = heading(replaced(command.name, " ", "-"), command.summary);
    page += fmt::format(".SH SYNOPSIS\n{}\n.SH OPTIONS\n", roff(usage(command)));
    for (const cli::Option& option : command.options) page += entry(option.label(), option.help);
    return page + fmt::format(".SH EXAMPLES\n.EX\n{}\n.EE\n.SH SEE ALSO\n.BR bitloom (1)\n", roff(command.examples));
}

std::string overview_page(const std::vector<cli::Command>& commands) {
    std::string page = heading("bitloom", "Run and examine programs in esoteric languages of bits and bytes.");
    page += ".SH SYNOPSIS\nbitloom COMMAND [OPTIONS] FILE\n.br\nbitloom FILE\n.SH COMMANDS\n";
    for (const cli::Command& command : commands) {
        page += entry(last_word(command), fmt::format("{} See bitloom-{}(1).", command.summary, last_word(command)));
    }
    page += ".SH LANGUAGES\nThe file's extension chooses the language, unless \\fB\\-\\-lang\\fR does.\n";
    for (const Language& language : all_languages()) {
        std::string files = fmt::format("{}: {}", language.title, alternatives(language.extensions));
        if (!language.shared_extension.empty())
            files += fmt::format(", and {} if it reads as such", language.shared_extension);
        page += entry(std::string(language.name), files);
    }
    page += ".SH EXIT STATUS\n" + entry("0", "The program finished.") +
            entry("1", "A fault in the program or in its input.") +
            entry("2", "Wrong usage, or a file that cannot be read or written.") +
            entry("3", "A limit was reached; for Boolshit also: not decided in time.") +
            entry("4", "Boolshit only: proved never to answer.") + entry("6", "An internal error: a bug in Bitloom.");
    return page + ".SH ENVIRONMENT\n" + entry("NO_COLOR", "If it is set and not empty, messages have no colour.") +
           ".SH SEE ALSO\n.BR boolx (1),\n.BR compactorx (1),\n.BR bologna (1),\nand the manual in "
           "share/doc/bitloom.\n";
}

}  // namespace bitloom::manuals

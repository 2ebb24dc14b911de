// fmt's compiled part. Debian ships it only as a shared library, and loading one would double our start-up time.
// Using the headers alone would compile this part into every layer. But the list below is of private names, so it is
// only for fmt 9, where they cannot change any more. A later fmt is used as headers alone.

#include <fmt/core.h>

#ifndef FMT_HEADER_ONLY

#include <fmt/format-inl.h>

#include <locale>

template fmt::detail::locale_ref::locale_ref(const std::locale&);
template std::locale fmt::detail::locale_ref::get<std::locale>() const;
template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl(fmt::detail::locale_ref);
template char fmt::detail::decimal_point_impl(fmt::detail::locale_ref);
template void fmt::detail::buffer<char>::append(const char*, const char*);
template void fmt::detail::vformat_to(fmt::detail::buffer<char>&, fmt::string_view,
                                      fmt::basic_format_args<fmt::format_context>, fmt::detail::locale_ref);

#endif

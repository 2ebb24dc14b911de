// What the core and the page know of each other. A request is JSON and some bytes, and so is its reply;
// src/core/protocol.ts gives their shapes. While it works, the core calls the functions below.

#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>

#include "languages/load.hpp"

#define BITLOOM_FROM_PAGE(name) __attribute__((import_module("page"), import_name(#name))) page_##name

extern "C" {
// How many bytes of input it has put in the buffer: 0 at the end, and -1 if the run is to be given up.
int BITLOOM_FROM_PAGE(read)(char* buffer, std::size_t size);
void BITLOOM_FROM_PAGE(write)(const char* bytes, std::size_t size);
void BITLOOM_FROM_PAGE(remark)(int kind, const char* text, std::size_t size);
// For each stretch of commands: from, to, its level of heat, and how often each ran.
void BITLOOM_FROM_PAGE(heat)(const double* numbers, std::size_t count);
// Comes some thirty times a second during a run.
void BITLOOM_FROM_PAGE(tick)();
void BITLOOM_FROM_PAGE(reply)(const char* json, std::size_t json_size, const char* bytes, std::size_t size);
}

namespace bitloom::web {

using Json = nlohmann::json;

struct Message {
    Json json = Json::object();
    std::string bytes{};
};

Message list_languages();
// For these, the request's bytes are a source.
Message analyse(Message request);
Message run(Message request);
Message list_compiled(Message request);
Message tape_history(Message request);
Message describe_circuit(Message request);
Message export_circuit(Message request);
Message compare_circuits(Message request);

Limits limits_of(const Json& request);
std::unique_ptr<Loaded> load_request(Message request, Lint lint);
// These two throw any error, which refuses the request.
std::unique_ptr<Loaded> load_runnable(Message request);
std::string printed_by(const Loaded& loaded, const std::function<void(Runtime&)>& work, std::string_view input = {});
void write_to_page(std::string_view bytes);

}  // namespace bitloom::web

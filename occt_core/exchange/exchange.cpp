#include "exchange/exchange.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "exchange/actions.hpp"

namespace cusp {
namespace {

Json save_action(const Json& request, Progress& /*progress*/) {
  replace_file(request.at("file").get<std::string>(), request.at("text").get_ref<const std::string&>());
  return Json::object();
}

Json serve(std::string_view text, Progress& progress) try {
  static const std::map<std::string, Action*> actions{
      {"describe", describe_action}, {"flatten", flatten_action}, {"inspect", inspect_action}, {"loft", loft_action},
      {"machine", machine_action},   {"plan", plan_action},       {"post", post_action},       {"print", print_action},
      {"run", run_action},           {"save", save_action},       {"verify", verify_action}};
  const auto shallow = [](int depth, Json::parse_event_t, Json&) {
    return depth <= 32 ? true : throw InputError("the request is nested more than 32 deep");
  };
  const Json request = Json::parse(text, shallow);
  require_format(request, "the request");
  const auto action = actions.find(request.at("action"));
  if (action == actions.end())
    throw InputError(fmt::format("unknown action '{}'", excerpt(request.at("action").get<std::string>())));
  return action->second(request, progress);
} catch (const Json::exception& error) {
  const std::string_view message = error.what();
  throw InputError(fmt::format("the request is malformed: {}", message.substr(message.find("] ") + 2, 200)));
}

}  // namespace

std::string answer(std::string_view request, Progress& progress) {
  Json reply;
  try {
    reply = serve(request, progress);
  } catch (...) {
    const Failure failure = failure_of(std::current_exception());
    reply = {{"error", {{"kind", failure.kind}, {"message", failure.message}}}};
  }
  reply["format"] = kExchangeFormat;
  return reply.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Failure failure_of(const std::exception_ptr& thrown) try {
  std::rethrow_exception(thrown);
} catch (const InputError& error) {
  return {"input", printable(error.what())};
} catch (const UnsafeError& error) {
  return {"unsafe", printable(error.what())};
} catch (const Cancelled&) {
  return {"cancelled", "cancelled; nothing was written"};
} catch (const std::bad_alloc&) {
  return {"input", "the job is too large for this computer's memory; raise the scallop or the tolerance"};
} catch (const std::exception& error) {
  return {"internal", printable(error.what())};
} catch (...) {
  return {"internal", "the geometry library failed on this part"};
}

}  // namespace cusp

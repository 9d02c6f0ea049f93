#include "cli/shell/session.hpp"

#include <fmt/core.h>

#include <utility>
#include "cli/sources.hpp"

namespace tenon::cli {

Shape::Shape(const IgesTransfer& transfer) : Shape(transfer.document, transfer.model, transfer.roots) {}

Shape::Shape(IgesModel model, IgesRank entity, LoadOptions options)
    : model_(std::move(model)), entities_{entity}, options_(std::move(options)) {}

Shape::Shape(Document document, IgesModel model, IgesRanks entities)
    : model_(std::move(model)), entities_(std::move(entities)), document_(std::move(document)) {}

const Document& Shape::document() {
  if (!document_) document_ = model_.transfer(entities_, options_).document;
  return *document_;
}

IgesModel& Session::model() {
  if (!loaded) throw Error("there is no model yet; use xload, igesbrep or newmodel");
  return *loaded;
}

const IgesTransfer& Session::transfer() const {
  if (!last_transfer) throw Error("nothing has been transferred; use igesbrep");
  return *last_transfer;
}

Shape& Session::shape(const std::string& name) {
  const auto found = shapes.find(name);
  if (found == shapes.end()) throw Error(fmt::format("there is no shape '{}'; 'directory' lists them", name));
  return found->second;
}

IgesRank Session::entity(const std::string& rank_or_label) {
  const IgesRank rank = model().find(rank_or_label);
  if (rank == 0) throw Error(fmt::format("there is no entity '{}'; the model has {}", rank_or_label, model().size()));
  return rank;
}

IgesRanks Session::selection(Arguments words, std::string_view otherwise) {
  return model().select(words.empty() ? std::string(otherwise) : joined(words));
}

void Session::load(const std::string& file_name) {
  will_read(file_name);
  loaded = IgesModel::load(file_name, settings.load.limits);
  last_transfer.reset();
  for (const auto& file : sources_at_risk(*loaded, settings.load, trace.file_name())) will_read(file);
  tell(loaded->check(), file_name);
}

void Session::will_read(const std::filesystem::path& file) {
  require_separate_log(trace.file_name(), {file});
  files_read.push_back(file);
}

void Session::tell(const Report& report, std::string_view subject) {
  trace.write(report, subject);
  lost_something |= has_errors(report);
}

std::string joined(Arguments words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace tenon::cli

// Runs during the build. From the core's formats and ImageMagick's table of which module owns which name, it writes
// the registrar's entry points and the .la files that lead ImageMagick to them.

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>

#include "compat/magick.h"
#include "polyframe/format.h"

namespace {

namespace fs = std::filesystem;
using polyframe::FormatInfo;

/// For each module, whether it is one of ImageMagick's own that we stand in front of.
using Modules = std::map<std::string, bool>;

std::string recased(std::string_view text, int (*change)(int)) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), change);
  return result;
}

std::vector<std::string> names_of(const FormatInfo& format) {
  std::vector<std::string> names{std::string(format.name)};
  for (const std::string_view extension : format.extensions)
    if (extension != format.lower_name)
      names.push_back(recased(extension, std::toupper));
  return names;
}

const char* stock_module(const std::string& name) {
  ExceptionInfo* exception = AcquireExceptionInfo();
  const CoderInfo* alias = GetCoderInfo(name.c_str(), exception);
  DestroyExceptionInfo(exception);
  return alias ? alias->name : nullptr;
}

void write_entries(std::ostream& code, Modules& modules) {
  std::ostringstream rows;
  for (const FormatInfo& format : polyframe::formats()) {
    const std::string_view id = format.lower_name;
    code << "static Image* read_" << id << "(const ImageInfo* info, ExceptionInfo* exception) {\n"
         << "  return read_as(" << std::quoted(format.name) << ", info, exception);\n}\n"
         << "static MagickBooleanType write_" << id
         << "(const ImageInfo* info, Image* images, ExceptionInfo* exception) {\n"
         << "  return write_as(" << std::quoted(format.name) << ", info, images, exception);\n}\n";
    const std::string description = std::string(format.description) + (format.writable ? "" : " (read only)");
    for (const std::string& name : names_of(format)) {
      const char* stock = stock_module(name);
      modules[stock ? stock : name] = stock != nullptr;
      rows << "  {" << std::quoted(name) << ", " << std::quoted(format.name) << ", " << std::quoted(description) << ", "
           << std::quoted(format.mime_type) << ", " << (stock ? '"' + std::string(stock) + '"' : "nullptr") << ", read_"
           << id << ", encoder<write_" << id << ">},\n";
    }
  }
  code << "\nstatic Entry entries[] = {\n" << rows.str() << "};\n";
}

void write_module(std::ostream& code, const std::string& name, bool is_stock) {
  const std::string id = recased(name, std::tolower);
  const char* exported = R"(extern "C" [[gnu::visibility("default")]] )";
  code << "\nstatic Module " << id << "_module{" << std::quoted(name) << ", "
       << (is_stock ? '"' + id + ".so\"" : "nullptr") << "};\n"
       << exported << "size_t Register" << name << "Image() { return register_module(" << id << "_module, entries); }\n"
       << exported << "void Unregister" << name << "Image() { unregister_module(" << id << "_module, entries); }\n";
}

std::ofstream create(const fs::path& path) {
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path);
  return file;
}

void generate(const fs::path& source, const fs::path& coders) {
  std::ofstream code = create(source);
  code << "// Made by generate.cpp.\n#include \"registrar/registrar.h\"\n\nusing namespace polyframe::magick;\n\n";
  Modules modules;
  write_entries(code, modules);

  // A file with the name of one of ImageMagick's goes in a folder of its own, so that installing overwrites nothing.
  fs::create_directories(coders / "polyframe");
  for (const auto& [name, is_stock] : modules) {
    write_module(code, name, is_stock);
    std::ofstream descriptor =
        create((is_stock ? coders / "polyframe" : coders) / (recased(name, std::tolower) + ".la"));
    descriptor << "dlname='" << (is_stock ? "" : "polyframe/") << "registrar.so'\n";
    descriptor.close();
  }
  code.close();
}

} // namespace

int main(int argc, char** argv) try {
  if (argc != 3)
    throw std::invalid_argument("usage: generate SOURCE_FILE CODERS_FOLDER");
  MagickCoreGenesis(argv[0], MagickFalse);
  generate(argv[1], argv[2]);
  MagickCoreTerminus();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "generate: " << error.what() << '\n';
  return 1;
}

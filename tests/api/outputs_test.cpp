// Whatever goes wrong with an output, the files that were there stay whole.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <map>

#include "every_format.hpp"
#include "tenon/iges.hpp"
#include "tenon/page.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;

struct Output {
  std::string name;
  std::function<void(const fs::path&)> write;
};

class Outputs : public EveryFormat {
 protected:
  /// Every way of writing a file.
  std::vector<Output> outputs() const {
    const auto plain = [this](const fs::path& path) { save(loaded.document, path); };
    std::vector<Output> all;
    for (const std::string& extension : written_extensions()) all.push_back({"out" + extension, plain});
    all.push_back({"parts.igs", [this](const fs::path& path) { save(loaded.document, path, per_part); }});
    all.push_back({"entities.igs", [this](const fs::path& path) { IgesModel::load(input).save(path); }});
    all.push_back({"out.html", [this](const fs::path& path) { save_page({loaded}, path); }});
    for (const auto& [name, style] :
         {std::pair("out.png", RenderOptions::Style::shaded), {"out.svg", RenderOptions::Style::wireframe}}) {
      const RenderOptions small{.width = 32, .height = 32, .style = style};
      all.push_back({name, [this, small](const fs::path& path) { save_picture(loaded.document, path, small); }});
    }
    return all;
  }

  std::map<std::string, std::string> snapshot() const {
    std::map<std::string, std::string> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) files[entry.path()] = read_file(entry);
    return files;
  }

  static std::string refusal_of(const std::function<void()>& work) {
    try {
      work();
    } catch (const Error& refusal) {
      return refusal.what();
    }
    return "";
  }

  /// Writes over an older file in a process of its own, which `hinder` prepares. Gives the status of wait(): an exit
  /// with zero is a refusal that names the output and holds `cause`.
  int hindered(const Output& output, const std::function<void()>& hinder, const std::string& cause) const {
    const fs::path path = put(output.name, "older");
    const auto before = snapshot();
    const pid_t child = fork();
    if (child == 0) {
      hinder();
      const std::string refusal = refusal_of([&] { with_threads(1, [&] { output.write(path); }); });
      _exit(holds(refusal, path.stem()) && holds(refusal, cause) ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    fs::permissions(folder, fs::perms::owner_all, fs::perm_options::add);

    // A finished companion waits for the rest under a hidden name, which only a kill leaves behind.
    if (WIFSIGNALED(status) && (output.name == "out.obj" || output.name == "parts.igs")) {
      for (const auto& [name, bytes] : snapshot()) {
        if (holds(name, "/.tenon-")) fs::remove(name);
      }
    }
    EXPECT_TRUE(snapshot() == before) << output.name;
    return status;
  }

  static void cap_file_size() {
    const rlimit few_bytes{64, 64}, none{0, 0};
    setrlimit(RLIMIT_FSIZE, &few_bytes);
    setrlimit(RLIMIT_CORE, &none);
  }

  /// The cart as kit.igs, which refers to the file that is returned.
  fs::path put_kit() const {
    save(loaded.document, folder / "kit.igs", per_part);
    return load(folder / "kit.igs").document.source_files().at(1);
  }

  const SaveOptions per_part{.iges = {.file_per_part = true}};
  const fs::path input = put("cart.igs", cart());
  Loaded loaded = [this] {  // On one thread, which leaves none to be in the way of a fork.
    std::optional<Loaded> result;
    with_threads(1, [&] { result = load(input); });
    return *result;
  }();
};

TEST_F(Outputs, AFullDiskIsARefusal) {
  const auto fill_disk = [] {
    std::signal(SIGXFSZ, SIG_IGN);
    cap_file_size();
  };
  for (const Output& output : outputs()) EXPECT_EQ(hindered(output, fill_disk, "too large"), 0) << output.name;
}

TEST_F(Outputs, AKillInMidWriteLeavesTheOlderFile) {
  const auto die_in_writing = [] {
    std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
    cap_file_size();
  };
  for (const Output& output : outputs()) {
    const int status = hindered(output, die_in_writing, "");
    EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) << output.name;
  }
}

TEST_F(Outputs, AReadOnlyFolderIsARefusal) {
  const auto lock_folder = [this] {
    constexpr uid_t kNobody = 65534;
    fs::permissions(input, fs::perms::others_read, fs::perm_options::add);
    fs::permissions(folder, fs::perms(0555));
    if (geteuid() == 0 && seteuid(kNobody) != 0) _exit(2);
  };
  for (const Output& output : outputs()) EXPECT_EQ(hindered(output, lock_folder, "denied"), 0) << output.name;
}

TEST_F(Outputs, NoneReplacesTheInputUnderAnyName) {
  for (const Output& output : outputs()) {
    const fs::path path = folder / output.name;
    for (const bool symbolic : {false, true}) {
      symbolic ? fs::create_symlink(input, path) : fs::create_hard_link(input, path);
      EXPECT_TRUE(holds(refusal_of([&] { output.write(path); }), "would replace the input")) << output.name;
      EXPECT_TRUE(fs::equivalent(path, input));
      fs::remove(path);
    }
  }
}

TEST_F(Outputs, SourcesAreTheInputAndWhatItRefersTo) {
  const fs::path real = fs::canonical(folder), part = put_kit();
  const std::vector<fs::path> kit{real / "kit.igs", part};
  EXPECT_EQ(part.parent_path(), real);
  EXPECT_EQ(load(folder / "kit.igs").document.in_unit(LengthUnit::inch).source_files(), kit);
  EXPECT_EQ(IgesModel::load(folder / "kit.igs").transfer().document.source_files(), kit);
  EXPECT_TRUE(load_bytes(content("cart.igs"), input.string()).document.source_files().empty());

  save(loaded.document, folder / "red.obj");
  EXPECT_EQ(load(folder / "red.obj").document.source_files(), (std::vector{real / "red.obj", real / "red.mtl"}));

  put("box.wrl", "#VRML V2.0 utf8\nShape { geometry Box {} }");
  put("proto.wrl", "#VRML V2.0 utf8\nPROTO Ball [] { Shape { geometry Sphere {} } }");
  put("top.wrl", "#VRML V2.0 utf8\nEXTERNPROTO Ball [] \"proto.wrl\" Ball {} Inline { url \"box.wrl\" }");
  std::vector<fs::path> sources = load(folder / "top.wrl").document.source_files();
  std::ranges::sort(sources);
  EXPECT_EQ(sources, (std::vector{real / "box.wrl", real / "proto.wrl", real / "top.wrl"}));
}

TEST_F(Outputs, NeitherAnOutputNorItsCompanionReplacesASource) {
  const fs::path part = put_kit();
  save(loaded.document, folder / "red.obj");
  fs::rename(folder / "red.obj", folder / "other.obj");
  const auto before = snapshot();
  EXPECT_THROW(save(load(folder / "kit.igs").document, part), Error);
  EXPECT_THROW(save(load(folder / "other.obj").document, folder / "red.obj"), Error);
  EXPECT_TRUE(snapshot() == before);

  put(part.filename(), content("cart.igs"));
  EXPECT_THROW(save(load(part).document, folder / "kit.igs", per_part), Error);
  EXPECT_EQ(read_file(part), content("cart.igs"));
}

}  // namespace
}  // namespace tenon::test

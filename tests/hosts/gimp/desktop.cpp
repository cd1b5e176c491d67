#include "desktop.h"

#include <algorithm>
#include <csignal>
#include <fstream>
#include <thread>

#include "profile.h"

namespace gimp {
namespace {

using namespace std::chrono_literals;

constexpr int screen_width = 1280;
constexpr int screen_height = 900;

std::string read_text(const std::string& path) {
  std::ifstream in(path);
  return {std::istreambuf_iterator<char>(in), {}};
}

std::string first_line(const std::string& text) {
  return text.substr(0, text.find('\n'));
}

} // namespace

Desktop::Desktop(Script& script) : script_(script) {
  make_profile(home_.path("profile"));
  const std::string screen = std::to_string(screen_width) + "x" + std::to_string(screen_height) + "x24";
  support::output_of({"sh", "-c", "command -v Xvfb"});
  server_process_ = first_line(support::output_of(
      {"sh", "-c", R"(Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 "$1" -fbdir "$0" 3>"$0/display" & echo $!)",
       home_.path(), screen}));
  wait_until("the X server", [&] { return read_text(home_.path("display")).ends_with('\n'); });
  display_ = "DISPLAY=:" + first_line(read_text(home_.path("display")));
  gimp_ = std::async(std::launch::async, [&script, this] {
    // The session bus is switched off, so that GIMP meets no other GIMP and starts no service.
    script.run({"env", display_, "GDK_BACKEND=x11", "NO_AT_BRIDGE=1", "DBUS_SESSION_BUS_ADDRESS=disabled:",
                "HOME=" + home_.path(), "GIMP" + std::to_string(GIMP_MAJOR) + "_DIRECTORY=" + home_.path("profile")},
               true);
  });
}

Desktop::~Desktop() {
  kill(std::stoi(server_process_), SIGTERM);
}

support::Outcome Desktop::xdotool(const support::Command& arguments) const {
  support::Command command{"env", display_, "xdotool"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return support::run(command);
}

void Desktop::wait_until(const std::string& what, const std::function<bool()>& holds) const {
  const auto deadline = std::chrono::steady_clock::now() + 120s;
  while (!holds()) {
    const bool gimp_ended = gimp_.valid() && gimp_.wait_for(0s) == std::future_status::ready;
    if (gimp_ended || std::chrono::steady_clock::now() > deadline) {
      photograph("stuck");
      throw std::runtime_error("waited in vain for " + what);
    }
    std::this_thread::sleep_for(50ms);
  }
}

void Desktop::focus(const std::string& title) {
  wait_until(title, [&] {
    window_ = first_line(xdotool({"search", "--onlyvisible", "--name", title}).out);
    return !window_.empty() && xdotool({"windowfocus", window_}).status == 0 &&
           first_line(xdotool({"getwindowfocus"}).out) == window_;
  });
}

void Desktop::press(const support::Command& keys) const {
  support::Command command{"key", "--delay", "60"};
  command.insert(command.end(), keys.begin(), keys.end());
  if (const support::Outcome outcome = xdotool(command); outcome.status != 0)
    throw std::runtime_error("xdotool failed: " + outcome.err);
}

void Desktop::type(const std::string& text) const {
  if (const support::Outcome outcome = xdotool({"type", "--delay", "15", text}); outcome.status != 0)
    throw std::runtime_error("xdotool failed: " + outcome.err);
}

void Desktop::photograph(const std::string& name) const {
  if (const char* folder = std::getenv("POLYFRAME_SCREENSHOTS")) {
    std::this_thread::sleep_for(1500ms); // For previews to be drawn.
    fixtures::write_file(std::string(folder) + "/" + name + ".xwd", fixtures::read_file(home_.path("Xvfb_screen0")));
  }
}

void Desktop::close_with(const std::string& key) const {
  // The next plug-in's window can get the same number before the gap is seen.
  const auto owner = [&] { return xdotool({"getwindowpid", window_}).out; };
  const std::string before = owner();
  if (before.empty())
    throw std::runtime_error("the window to close has no process");
  press({key});
  wait_until("the window to close", [&] { return owner() != before; });
}

void Desktop::wait_for_colour(int red, int green, int blue, int pixels) const {
  wait_until("a colour on the screen", [&] {
    // An XWD file, which ends in the pixels as blue, green, red and a spare byte.
    const fixtures::Bytes screen = fixtures::read_file(home_.path("Xvfb_screen0"));
    const std::uint8_t* const end = screen.data() + screen.size();
    int count = 0;
    for (const std::uint8_t* pixel = end - screen_width * screen_height * 4; pixel < end; pixel += 4)
      count += std::abs(pixel[2] - red) + std::abs(pixel[1] - green) + std::abs(pixel[0] - blue) < 12 ? 1 : 0;
    return count >= pixels;
  });
}

void Desktop::wait_for_script(const std::string& name) const {
  wait_until(name, [&] { return std::filesystem::exists(script_.folder.path(name + ".reached")); });
}

void Desktop::let_script_pass(const std::string& name) const {
  script_.folder.write(name + ".passed", {});
}

void Desktop::wait_for_plug_in() const {
  const std::string program = home_.path("profile/plug-ins");
  wait_until("the plug-in to end", [&] {
    return std::ranges::none_of(std::filesystem::directory_iterator("/proc"), [&](const auto& process) {
      std::string command;
      std::getline(std::ifstream(process.path() / "cmdline"), command);
      return command.starts_with(program);
    });
  });
}

void Desktop::resize(int width, int height) const {
  static_cast<void>(
      xdotool({"windowmove", window_, "0", "0", "windowsize", window_, std::to_string(width), std::to_string(height)}));
}

std::string Desktop::finish() {
  gimp_.get();
  return read_text(home_.path("profile/parasiterc"));
}

} // namespace gimp

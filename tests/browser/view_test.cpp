// Uses pages as a reader would, and judges them by their pixels and their text.

#include <memory>

#include "../page/samples.hpp"
#include "browser.hpp"

namespace tenon::test {
namespace {

// Conditions on a pixel's r, g, b and a.
constexpr const char* kAnything = "a > 200";
constexpr const char* kReddish = "a > 200 && r > 150 && g < 80 && b < 80";
constexpr const char* kHighlighted = "a > 200 && b > 170 && r < 70";
constexpr const char* kFaintlyHighlighted = "a > 200 && b > r + 50";
constexpr const char* kMagenta = "a > 200 && r > g + 50 && b > g + 50";

/// Some pixels of the canvas, which count from its middle, to the right and down.
struct Blot {
  double count = 0, x = 0, y = 0, width = 0, height = 0;
};

class Viewing : public testing::Test {
 protected:
  static void SetUpTestSuite() { browser = std::make_unique<Browser>(); }
  static void TearDownTestSuite() { browser.reset(); }
  void TearDown() override {
    if (!expects_complaints) EXPECT_EQ(browser->complaints(), std::vector<std::string>{});
  }

  static void open(const Findings& findings) { browser->open(page_html(findings)); }

  static std::string text_of(const std::string& selector) {
    return browser->evaluate("document.querySelector('" + selector + "').textContent");
  }

  /// Once the next frame is drawn.
  static Blot pixels(const std::string& condition) {
    const Json found = browser->evaluate(R"(new Promise(requestAnimationFrame).then(() => {
      const canvas = document.querySelector("canvas"), {width, height} = canvas;
      const copy = new OffscreenCanvas(width, height).getContext("2d", {willReadFrequently: true});
      copy.drawImage(canvas, 0, 0);
      const {data} = copy.getImageData(0, 0, width, height);
      let count = 0, left = width, right = 0, top = height, bottom = 0;
      for (let i = 0; i < width * height; ++i) {
        const r = data[4 * i], g = data[4 * i + 1], b = data[4 * i + 2], a = data[4 * i + 3];
        if (!()" + condition + R"()) continue;
        const x = i % width, y = (i - x) / width;
        ++count;
        left = Math.min(left, x), right = Math.max(right, x + 1), top = Math.min(top, y), bottom = y + 1;
      }
      return [count, (left + right - width) / 2, (top + bottom - height) / 2, right - left, bottom - top];
    }))");
    return {found[0], found[1], found[2], found[3], found[4]};
  }

  static void look_from_front() { browser->click("#views button:nth-child(2)"); }

  static inline std::unique_ptr<Browser> browser;
  bool expects_complaints = false;
};

TEST_F(Viewing, TheVerdictComesFirstAndTheModelTurnsPansAndZooms) {
  open({loaded(healed_model(moved(brick(), translation({1e9, 1e9, 0}))))});  // Too far out for single precision.
  EXPECT_EQ(text_of("body > :first-child h1"), "No errors or warnings");
  look_from_front();
  const Blot front = pixels(kAnything);
  EXPECT_NEAR(front.width / front.height, 4, 0.08);
  EXPECT_NEAR(std::hypot(front.x, front.y), 0, 1);

  const std::string y_up = "#views button:last-child";
  browser->click(y_up);
  EXPECT_NEAR(pixels(kAnything).height, 2 * front.height, 3);
  browser->click(y_up);

  browser->drag(0, 225);  // A quarter turn, to look from above.
  EXPECT_NEAR(pixels(kAnything).height, 2 * front.height, 3);
  browser->scroll(300);
  const Blot smaller = pixels(kAnything);
  EXPECT_LT(smaller.width, 0.6 * front.width);
  browser->drag(40, -30, true);
  const Blot panned = pixels(kAnything);
  EXPECT_NEAR(panned.x - smaller.x, 40, 1);
  EXPECT_NEAR(panned.y - smaller.y, -30, 1);

  browser->press("+");
  EXPECT_NEAR(pixels(kAnything).width, 1.25 * panned.width, 3);
  browser->press("Home");
  browser->press("ArrowDown", true);
  const Blot fitted = pixels(kAnything);
  EXPECT_NEAR(fitted.width, front.width, 2);
  EXPECT_NEAR(fitted.y, 25, 1);
  browser->press("ArrowLeft");
  EXPECT_GT(pixels(kAnything).height, 1.2 * fitted.height);
}

TEST_F(Viewing, InstancesAreDrawnInTheirColoursAndPickedFromTheTree) {
  Model model = cart();
  model.parts[model.root()].instances[0].attributes.color = Color{0, 1, 0};
  open({loaded(model)});
  look_from_front();
  const Blot red = pixels(kReddish), green = pixels("a > 200 && g > 150 && r < 80");
  EXPECT_NEAR(red.x / red.width, 50.0 / 40, 0.05);
  EXPECT_NEAR(green.x, -red.x, 1);
  EXPECT_EQ(pixels(kHighlighted).count, 0);

  const std::string right = "#tree ul li:nth-child(2) .entry";
  EXPECT_EQ(text_of(right + " bdi"), "RIGHT");
  browser->click(right);
  look_from_front();
  const Blot chosen = pixels(kHighlighted);
  EXPECT_NEAR(chosen.x, red.x, 2);
  EXPECT_NEAR(chosen.width, red.width, 3);
}

TEST_F(Viewing, ADiagnosticHighlightsItsFaceByMouseAndByKeyboard) {
  const Model model = labelled(healed_model(brick()));
  const std::string top = "D" + std::to_string(top_face(model) + 1);
  open({loaded(model, "brick", {{Severity::warning, "a", top, "on top"}, {Severity::warning, "b", "D99", "lost"}})});
  EXPECT_EQ(browser->evaluate("document.querySelectorAll('#diagnostics button').length"), 1);

  for (int i = 0; i < 20 && browser->evaluate("document.activeElement.matches('.entry')") == false; ++i) {
    browser->press("Tab");
  }
  browser->press("Enter");
  EXPECT_EQ(text_of("#caption"), top + ": on top");
  const Blot all = pixels(kAnything), face = pixels(kHighlighted);
  EXPECT_NEAR(face.count / all.count, 800.0 / 1400, 0.04);  // Three faces show, each foreshortened alike.
  EXPECT_LT(face.y, -10);
  browser->press("Escape");
  EXPECT_EQ(pixels(kFaintlyHighlighted).count, 0);

  browser->click("#diagnostics button");
  EXPECT_EQ(pixels(kHighlighted).count, face.count);
  browser->drag(0, -176);  // From below, it shows through.
  EXPECT_LT(pixels(kHighlighted).count, 0.1 * face.count);
  EXPECT_GT(pixels(kFaintlyHighlighted).count, 0.9 * face.count);
}

TEST_F(Viewing, FreeEdgesAreMarkedAndTheirDiagnosticHighlightsThem) {
  Loaded sheet = loaded(labelled(open_brick()));
  sheet.report = check(sheet.document);
  open({sheet});
  const Blot rim = pixels(kReddish);
  EXPECT_GT(rim.count, 500);
  browser->click("input[name=freeEdges]");
  EXPECT_EQ(pixels(kReddish).count, 0);
  browser->click("#diagnostics .warning button");
  const Blot chain = pixels(kHighlighted);
  EXPECT_NEAR(chain.width, rim.width, 4);
  EXPECT_NEAR(chain.y, rim.y, 4);
}

TEST_F(Viewing, ADeviationIsMarkedOnTheFileThatHasIt) {
  const Model taller = healed_model(block({40, 20, 12}));
  open({loaded(healed_model(brick())), {}, deviating({10, 10, 12}, {10, 10, 10}, top_face(taller)), loaded(taller)});
  EXPECT_EQ(text_of("h1"), "The shapes differ");
  EXPECT_EQ(text_of("#models [aria-pressed=true]"), "B");
  EXPECT_GT(pixels(kMagenta).count, 0.3 * pixels(kAnything).count);
  EXPECT_EQ(text_of(".pin"), "2 mm");

  browser->click("#models button");
  look_from_front();
  const Blot mark = pixels(kMagenta), whole = pixels(kAnything);
  EXPECT_LT(mark.width, 14);
  EXPECT_NEAR(mark.x, -whole.width / 4, 3);
  browser->click("#diagnostics button");
  EXPECT_EQ(text_of("#models [aria-pressed=true]"), "B");
  EXPECT_NEAR(pixels(kMagenta).x, 0, 2);
}

TEST_F(Viewing, NamesStayText) {
  open({cart_of_markup()});
  browser->click("#diagnostics button");
  EXPECT_EQ(text_of("#caption"), "D1: message " + kMarkup);
  EXPECT_EQ(text_of("#diagnostics summary code"), kMarkup);
  EXPECT_EQ(text_of("#tree ul bdi"), "instance " + kMarkup);
  EXPECT_TRUE(holds(text_of("#facts"), "sender " + kMarkup));
  EXPECT_EQ(text_of("title"), "No errors, but warnings: <b>\"&amp;{{script}}ÿ.igs");
  EXPECT_EQ(browser->evaluate("[typeof injected, document.querySelectorAll('img, b').length, document.scripts.length]"),
            Json::array({"undefined", 0, 3}));
}

TEST_F(Viewing, ThePolicyStopsOtherScriptsAndEveryRequest) {
  expects_complaints = true;
  std::string html = page_html({loaded(cart())});
  browser->open(html.insert(html.find("</body>"), "<script>window.injected = 1</script>"));
  EXPECT_EQ(browser->evaluate("typeof injected"), "undefined");
  // Without the policy both of these succeed, and need no network to.
  EXPECT_EQ(browser->evaluate("fetch('data:,text').then(() => 'fetched', () => 'stopped')"), "stopped");
  EXPECT_EQ(browser->evaluate(R"(Object.assign(new Image(), {src: document.createElement("canvas").toDataURL()})
                                   .decode().then(() => "loaded", () => "stopped"))"),
            "stopped");
}

TEST_F(Viewing, WithoutWebGlTheRestOfThePageRemains) {
  browser->open(page_html({loaded(labelled(cart()), "cart", {{Severity::error, "lost", "D1", "it is bad"}})}),
                "HTMLCanvasElement.prototype.getContext = () => null");
  const std::string seen = browser->evaluate("document.body.innerText");
  for (const char* words : {"Something is lost or invalid", "no WebGL 2", "it is bad", "RIGHT", "16000 mm³"}) {
    EXPECT_TRUE(holds(seen, words)) << words;
  }
}

}  // namespace
}  // namespace tenon::test

// A whole outside solver in C++: it throws equal circles into a rectangle, and prints each better layout.
//
//     c++ -O2 -o examples/darts examples/darts.cpp
//     packbench examples/darts.toml --allow-commands

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <random>
#include <string>
#include <vector>

constexpr int UNSUPPORTED = 3;
constexpr int DARTS_IN_A_START = 10000;

struct Point {
    double x, y;
};

// The text after "key":, or "" without that key. For more than a few numbers, use a JSON library.
std::string after(const std::string& json, const std::string& key) {
    const auto place = json.find('"' + key + "\":");
    return place == std::string::npos ? "" : json.substr(place + key.size() + 3);
}

void print(const std::vector<Point>& centres, long long evaluations, long long restarts) {
    std::printf(R"({"evaluations": %lld, "measures": {"restarts": %lld}, "placements": [)", evaluations, restarts);
    for (std::size_t index = 0; index < centres.size(); ++index) {
        // Fewer than 17 digits would move the items, and those that touch would overlap.
        std::printf(R"(%s{"item": 0, "x": %.17g, "y": %.17g, "angle": 0})", index ? ", " : "", centres[index].x, centres[index].y);
    }
    std::printf("]}\n");
    // What is still in the buffer is lost when packbench ends the program.
    std::fflush(stdout);
}

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: darts INSTANCE.json SEED\n";
        return 2;
    }
    std::ifstream file(arguments[1]);
    std::string json;
    for (char letter; file >> letter;) json += letter;
    const std::string container = after(json, "container"), items = after(json, "items");
    double width, height, radius;
    if (after(json, "objective").find("\"max-count\"") != 0 || !after(json, "forbidden").empty() ||
        std::sscanf(container.c_str(), R"({"rectangle":[%lf,%lf)", &width, &height) != 2 ||
        std::sscanf(items.c_str(), R"([{"circle":%lf)", &radius) != 1 ||
        after(items, "count").find("\"unlimited\"") != 0 || 2 * radius > std::fmin(width, height)) {
        std::cerr << "it takes only max-count of unlimited circles in a plain rectangle\n";
        return UNSUPPORTED;
    }

    std::mt19937_64 generator(std::strtoull(arguments[2], nullptr, 10));
    std::uniform_real_distribution<double> across(radius, width - radius), up(radius, height - radius);
    std::size_t best = 0;
    // There is no end to this loop: packbench ends the program at the budget or the target.
    for (long long evaluations = 0, restarts = 0;; ++restarts) {
        std::vector<Point> centres;
        for (int thrown = 0; thrown < DARTS_IN_A_START; ++thrown) {
            const Point dart{across(generator), up(generator)};
            bool fits = true;
            for (const Point& other : centres) fits = fits && std::hypot(dart.x - other.x, dart.y - other.y) >= 2 * radius;
            if (fits) centres.push_back(dart);
            ++evaluations;
        }
        if (centres.size() > best) {
            best = centres.size();
            print(centres, evaluations, restarts);
        } else {
            // packbench knows only the evaluations that it is told of.
            std::printf("{\"evaluations\": %lld}\n", evaluations);
            std::fflush(stdout);
        }
    }
}

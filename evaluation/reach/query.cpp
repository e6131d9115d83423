// A made-up query language, read through std::string and a table of keywords. Nothing was tuned on
// it.
#include <cstdlib>
#include <map>
#include <sstream>
#include <string>
#include <vector>

constexpr const char *GOALS[] = {
    "a keyword",       "two keywords", "a condition",         "a limit",
    "a certain limit", "a suffix",     "a prefix and a value"};

unsigned reached(const std::string &text) {
    enum Word { other, select, from, where, limit };
    static const std::map<std::string, Word> keywords = {
        {"SELECT", select}, {"FROM", from}, {"WHERE", where}, {"LIMIT", limit}};
    std::vector<std::string> words;
    std::istringstream stream(text);
    for (std::string word; std::getline(stream, word, ' ');) {
        words.push_back(word);
    }
    words.resize(7);
    const auto is = [&](std::size_t place, Word wanted) {
        const auto found = keywords.find(words[place]);
        return found != keywords.end() && found->second == wanted;
    };
    unsigned goals = 0;
    if (words[0].rfind("set:", 0) == 0 && words[0].find("=on") != std::string::npos) {
        goals |= 1 << 6;
    }
    if (!is(0, select)) {
        return goals;
    }
    if (!is(2, from)) {
        return goals | 1;
    }
    const std::string &table = words[3];
    goals |= 1 << 1 | (table.size() > 4 && table.compare(table.size() - 4, 4, ".csv") == 0) << 5;
    if (is(4, limit)) {
        const long rows = std::strtol(words[5].c_str(), nullptr, 10);
        goals |= (rows > 0) << 3 | (rows == 4096) << 4;
    }
    return goals | (is(4, where) && words[5].find("<>") != std::string::npos) << 2;
}

#include "reach.hpp"

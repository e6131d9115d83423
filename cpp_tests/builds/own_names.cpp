// A program for release 1.0, whose own names are those that other headers have taken since.
#include <vppart.hpp>

using namespace std;
using namespace vppart;

int drawn, this_test, flags_of, fuzz;
// These belong to <cstring>, <map> and <set>.
int index, map, set;

int check(const function<bool(int)> &) {
    return 1;
}

int check(const string &, const function<bool(int)> &) {
    return 2;
}

int main() {
    drawn = this_test = flags_of = fuzz = index = map = set = 0;
    const auto property = [](int) { return true; };
    const int own = check(property) + check("name", property);
    return own == 3 && check(integer("n", 0, 9), property) ? 0 : 1;
}

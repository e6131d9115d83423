// Built by GCC with libstdc++, and by Clang with libc++. Each must read the other's failure files.
// Usage: portable_labels write|read FOLDER
#include <vppart/drawn.hpp>

#include <filesystem>
#include <fstream>

using namespace vppart;

namespace {

class Ticket {
public:
    explicit Ticket(int number) : number_(number) {}

    int number() const { return number_; }

    template <class Sink>
    friend void AbslStringify(Sink &sink, const Ticket &ticket) {
        sink.Append("ticket " + std::to_string(ticket.number_));
    }

private:
    int number_;
};

using Field = std::variant<short, unsigned, long, std::string>;

// It fails for one choice of each axis. Only a file can give that to its first test.
std::string failure(const Options &options) {
    const auto result = check(
        options, drawn::any<Field>("number"), drawn::any<Field>("text"),
        choice("rate", {1e-7, 250.0, 0.1}), choice("ticket", {Ticket(8), Ticket(9)}),
        [](const Field &number, const Field &text, double rate, const Ticket &ticket) {
            return number.index() != 2 || text.index() != 3 || rate != 0.1 || ticket.number() != 9;
        });
    return result.passed() ? "" : result.message();
}

bool is_shown_in(const std::string &report) {
    for (const char *line : {"number = variant{in_place_index<2>, 0}", "text = \"\"", "rate = 0.1 ",
                             "ticket = choice 1: ticket 9"}) {
        if (report.find(line) == std::string::npos) {
            std::cout << line << " is missing from:\n" << report;
            return false;
        }
    }
    return true;
}

// What release 1.1 wrote under Clang and libc++.
void write_old_files(const std::string &folder) {
    for (const auto &entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (entry.path().extension() == ".txt") {
            std::ofstream(entry.path())
                << "vppart failure 2\nnumber = long(0)\ntext = string(\"\")\n"
                   "rate = \"0.10000000000000001\"\nticket = \"choice 1\"\n";
        }
    }
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 3) {
        return 2;
    }
    auto options = Options("portable").announce(false).failure_folder(argv[2]);
    if (argv[1] == std::string("write")) {
        std::filesystem::remove_all(argv[2]);
        return is_shown_in(failure(options.max_tests(100'000))) ? 0 : 1;
    }
    const auto is_read = [&] {
        const std::string report = failure(options.max_tests(1));
        return is_shown_in(report) && report.find("past failure") != std::string::npos;
    };
    if (!is_read()) {
        return 1;
    }
    write_old_files(argv[2]);
    return is_read() ? 0 : 1;
}

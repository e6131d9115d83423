// A stateful test of SQLite's cursors. Each one walks a table in the order of its keys, while other
// calls insert and erase rows. The model is a std::set, and the last key that each cursor has
// given.
//
// With --wrong-model, the model forgets that a cursor sees rows which are inserted ahead of it.
#include <sqlite3.h>
#include <vppart/drawn.hpp>
#include <vppart/this_test.hpp>

#include <iostream>
#include <set>
#include <stdexcept>

namespace drawn = vppart::drawn;
namespace this_test = vppart::this_test;

struct Cursor {
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt *)> statement;
    std::optional<int> last_key;
    std::set<int> keys_at_start;
};

struct Table {
    Table() {
        sqlite3 *opened = nullptr;
        sqlite3_open(":memory:", &opened);
        database.reset(opened);
        execute("CREATE TABLE t (key INTEGER PRIMARY KEY)");
    }

    // Whether it has changed a row.
    bool execute(const std::string &sql) {
        if (sqlite3_exec(database.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
            throw std::runtime_error(sqlite3_errmsg(database.get()));
        }
        return sqlite3_changes(database.get()) > 0;
    }

    std::unique_ptr<sqlite3, int (*)(sqlite3 *)> database{nullptr, sqlite3_close};
    std::set<int> keys;
    std::vector<Cursor> cursors;
};

bool insert(Table &table, int key) {
    const bool is_new =
        table.execute("INSERT OR IGNORE INTO t VALUES (" + std::to_string(key) + ")");
    return this_test::returned(is_new) == table.keys.insert(key).second;
}

bool erase(Table &table) {
    const int key = this_test::draw(vppart::choice("key", table.keys));
    table.keys.erase(key);
    return this_test::returned(table.execute("DELETE FROM t WHERE key = " + std::to_string(key)));
}

void open_cursor(Table &table) {
    sqlite3_stmt *statement = nullptr;
    sqlite3_prepare_v2(table.database.get(), "SELECT key FROM t ORDER BY key", -1, &statement,
                       nullptr);
    table.cursors.push_back({{statement, sqlite3_finalize}, std::nullopt, table.keys});
    this_test::returned(table.cursors.size() - 1);
}

bool step(Table &table, bool has_wrong_model) {
    Cursor &cursor =
        table.cursors[this_test::draw(vppart::integer("cursor", 0u, table.cursors.size() - 1))];
    const std::set<int> &keys = has_wrong_model ? cursor.keys_at_start : table.keys;
    const auto expected = cursor.last_key ? keys.upper_bound(*cursor.last_key) : keys.begin();
    // After its last row, a cursor starts anew.
    cursor.last_key.reset();
    if (sqlite3_step(cursor.statement.get()) == SQLITE_ROW) {
        cursor.last_key = sqlite3_column_int(cursor.statement.get(), 0);
    }
    this_test::returned(cursor.last_key);
    return expected == keys.end() ? !cursor.last_key : cursor.last_key == *expected;
}

int main(int count, char **arguments) {
    const bool has_wrong_model = count > 1 && std::string(arguments[1]) == "--wrong-model";
    const auto calls = drawn::program(
        "calls", drawn::command<Table>("insert", insert, vppart::integer("key", 0, 99)),
        drawn::command<Table>("erase", erase).when([](const Table &table) {
            return !table.keys.empty();
        }),
        drawn::command<Table>("open_cursor", open_cursor),
        drawn::command<Table>("step", [=](Table &table) {
            return step(table, has_wrong_model);
        }).when([](const Table &table) { return !table.cursors.empty(); }));

    const auto result = vppart::check("cursors", calls, [](const drawn::Program<Table> &program) {
        Table table;
        program.run(table);
    });
    std::cout << result;
    return result.passed() ? 0 : 1;
}

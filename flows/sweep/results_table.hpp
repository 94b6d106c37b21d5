// A sweep's results as one tidy table, with a row for each run. docs/reference/suites.md lists the
// columns.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "flows/batch/store.hpp"
#include "flows/batch/suite.hpp"

namespace atomesh::flows::sweep {

/// Values by column. One that does not apply is null.
using Record = nlohmann::ordered_json;

/// The columns that hold a measured number.
const Words& measure_columns();

/// The column of a `--set` key: the key, unless that would name another column.
std::string setting_column(const std::string& key);

/// The columns of a group's axes, except `workload` and `seed`.
Words axis_columns(const Suite& suite, const Group& group);

/// What a job was given for an axis, or nothing.
std::string given_value(const Job& job, const std::string& column);

/// The path of a record, from the sweep's folder.
std::string record_name(const std::string& key);

/// A value as text; null is empty.
std::string cell_text(const Record& value);

/// One for each job, in order. A job that the store lacks is `interrupted`.
std::vector<Record> tabulate(const Suite& suite, const Store& store);

std::string csv_text(const std::vector<Record>& table);
std::string json_text(const Suite& suite, const std::vector<Record>& table);

}  // namespace atomesh::flows::sweep

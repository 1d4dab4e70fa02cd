#pragma once

#include <string>

#include "formats/document/document.hpp"

namespace pinproof::cli {

/// Reads a document that the user named on the command line: a file, or an http or https URL. Throws InputError.
Node load_file_or_url(const std::string& name);

}  // namespace pinproof::cli

#include "cli/commands/commands.hpp"

int main(int argc, char** argv) { return pinproof::cli::run_program(argc, argv); }

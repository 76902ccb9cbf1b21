#pragma once

#include "framework/runtime/remote_workers.hpp"

namespace stipple::host {

/// Receives the results of a cell. Each step's cells arrive in order and one at a time; different steps overlap.
using Delivery = std::function<void(std::size_t step, std::size_t cell, const std::vector<Value>& results)>;

/// Runs every cell of a plan, holding each only until it has been delivered and used. Throws the first failure.
/// With remote workers, the cells that this process has no thread for go to the others.
void run_cells(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver, Runner& runner,
               RemoteWorkers* remote);

/// In this process alone, keeping nothing.
void run_cells(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver);

}  // namespace stipple::host

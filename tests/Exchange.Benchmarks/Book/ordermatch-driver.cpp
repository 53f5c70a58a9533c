// Times the Market class of QuickFIX's ordermatch example.
// Usage: driver COMMANDS. The file has lines of "action id side price size"; side 1 buys.
// For each line on standard input it makes one pass, then prints "nanoseconds fills" and each fill as "incoming resting price size".

#include <chrono>
#include <fstream>
#include <iostream>
#include <vector>

// One translation unit, so that the compiler can inline the book into the loop.
#include "Market.cpp"

namespace {

struct Command {
  char action;
  Order order;
};

struct Fill {
  std::string incoming, resting;
  double price;
  long size;
};

// Prices stay whole numbers, which a double holds exactly. Every string is short enough to need no allocation.
std::vector<Command> load(const char* path) {
  std::vector<Command> commands;
  std::ifstream file(path);
  char action;
  std::string id;
  long side, price, size;
  while (file >> action >> id >> side >> price >> size)
    commands.push_back({action, Order(id, "F", "A", "X", side == 1 ? Order::buy : Order::sell, Order::limit, price, size)});
  return commands;
}

// Market has no IOC: the order goes in, matches, and what is left is erased.
void enter(Market& market, const Command& command, std::queue<Order>& updates, std::vector<Fill>& fills) {
  const Order& order = command.order;
  market.insert(order);
  market.match(updates);
  long left = order.getQuantity();

  // Each trade gives the bid's update and then the ask's. Market prices it at the ask, so take the resting order's own price.
  for (; !updates.empty(); updates.pop()) {
    const Order& update = updates.front();
    if (update.getSide() == order.getSide())
      continue;
    fills.push_back({order.getClientID(), update.getClientID(), update.getPrice(), update.getLastExecutedQuantity()});
    left -= update.getLastExecutedQuantity();
  }
  if (command.action == 'I' && left > 0)
    market.erase(order);
}

// Market has no amendment either. Executing in place lowers the open quantity and keeps the order's place.
void reduce(Market& market, const Order& order) {
  try {
    Order& resting = market.find(order.getSide(), order.getClientID());
    if (order.getQuantity() < resting.getOpenQuantity())
      resting.execute(order.getPrice(), order.getQuantity());
    else
      market.erase(order);
  } catch (const std::exception&) {
    // The order is not resting, so nothing changes.
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2)
    return 2;
  const auto commands = load(argv[1]);
  std::vector<Fill> fills;
  for (std::string line; std::getline(std::cin, line); fills.clear()) {
    Market market;
    std::queue<Order> updates;

    const auto start = std::chrono::steady_clock::now();
    for (const Command& command : commands) {
      if (command.action == 'C')
        market.erase(command.order);
      else if (command.action == 'R')
        reduce(market, command.order);
      else
        enter(market, command, updates, fills);
    }
    const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;

    std::cout << elapsed.count() << ' ' << fills.size() << '\n';
    for (const Fill& fill : fills)
      std::cout << fill.incoming << ' ' << fill.resting << ' ' << static_cast<long>(fill.price) << ' ' << fill.size << '\n';
    std::cout.flush();
  }
}

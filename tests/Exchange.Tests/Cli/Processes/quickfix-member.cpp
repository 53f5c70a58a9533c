// A member's FIX engine on C++ QuickFIX, for tests. Usage: quickfix-member SETTINGS_FILE
//
// Each line of input is "logout", "logon", "forget" (all that was received), "password NEW" or a message to send,
// such as 35=D|11=1|...|
// Each line of output is "logged-on", "logged-off", "in MESSAGE" for one that passed validation, or "out MESSAGE".
#include <algorithm>
#include <atomic>
#include <iostream>
#include <mutex>
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>

namespace {

class Member : public FIX::NullApplication {
public:
  explicit Member(std::string password) : password_(std::move(password)) {}

  // The venue's Logon then shows the engine a gap, and it asks for the whole day again.
  void forgetAtNextLogon() { forgets_ = true; }

  void setPassword(const std::string& password) {
    std::lock_guard<std::mutex> hold(changingPassword_);
    password_ = password;
  }

private:
  void onLogon(const FIX::SessionID&) override { print("logged-on"); }
  void onLogout(const FIX::SessionID&) override { print("logged-off"); }
  void toApp(FIX::Message& message, const FIX::SessionID&) noexcept override { print("out " + message.toString()); }
  void fromAdmin(const FIX::Message& message, const FIX::SessionID&) noexcept override { print("in " + message.toString()); }
  void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override { print("in " + message.toString()); }

  void toAdmin(FIX::Message& message, const FIX::SessionID& id) override {
    if (message.getHeader().getField(FIX::FIELD::MsgType) == FIX::MsgType_Logon) {
      std::lock_guard<std::mutex> hold(changingPassword_);
      message.setField(FIX::FIELD::Password, password_);
      if (forgets_.exchange(false))
        FIX::Session::lookupSession(id)->setNextTargetMsgSeqNum(1);
    }
    print("out " + message.toString());
  }

  void print(std::string line) {
    std::replace(line.begin(), line.end(), '\x01', '|');
    std::lock_guard<std::mutex> hold(printing_);
    std::cout << line << std::endl;
  }

  std::string password_;
  std::mutex changingPassword_;
  std::atomic<bool> forgets_{false};
  std::mutex printing_;
};

void send(FIX::Session& session, const FIX::DataDictionary& dictionary, const std::string& fields) {
  // The engine fills in the header, the length and the checksum.
  std::string text = "8=FIX.4.2|9=0|" + fields + "10=000|";
  std::replace(text.begin(), text.end(), '|', '\x01');
  FIX::Message message(text, dictionary, false);
  session.send(message);
}

}  // namespace

int main(int, char** arguments) {
  FIX::SessionSettings settings(arguments[1]);
  const FIX::SessionID id = *settings.getSessions().begin();
  const FIX::DataDictionary dictionary(settings.get(id).getString("DataDictionary"));
  Member member(settings.get(id).getString("Password"));
  FIX::FileStoreFactory store(settings);
  FIX::SocketInitiator initiator(member, store, settings);
  FIX::Session& session = *FIX::Session::lookupSession(id);

  initiator.start();
  for (std::string line; std::getline(std::cin, line);) {
    if (line == "logout") {
      session.logout();
    } else if (line == "logon") {
      session.logon();
    } else if (line == "forget") {
      member.forgetAtNextLogon();
    } else if (line.rfind("password ", 0) == 0) {
      member.setPassword(line.substr(line.find(' ') + 1));
    } else {
      send(session, dictionary, line);
    }
  }
  initiator.stop(true);
}

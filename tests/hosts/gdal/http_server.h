#pragma once

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "fixtures/bytes.h"

namespace host {

/// Serves one file, with ranges, on a free port of the loopback interface, and counts what it is asked.
class HttpServer {
public:
  HttpServer(const std::string& name, fixtures::Bytes file) : path_("/" + name), file_(std::move(file)) {
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(socket_, generic, size) != 0 || listen(socket_, 16) != 0 || getsockname(socket_, generic, &size) != 0)
      throw std::runtime_error("cannot listen on the loopback interface");
    port_ = ntohs(address.sin_port);
    thread_ = std::thread([this] {
      for (int client = 0; (client = accept4(socket_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0; close(client))
        answer(client);
    });
  }
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer() {
    shutdown(socket_, SHUT_RDWR);
    thread_.join();
    close(socket_);
  }

  [[nodiscard]] std::string gdal_path() const { return "/vsicurl/http://127.0.0.1:" + std::to_string(port_) + path_; }

  std::atomic<std::size_t> requests = 0;
  std::atomic<std::size_t> bytes = 0; ///< Of the file.

private:
  void answer(int client) {
    std::string request;
    for (char c = 0; !request.ends_with("\r\n\r\n") && read(client, &c, 1) == 1;)
      request += c;
    ++requests;
    std::string reply = "HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
    if (request.find(" " + path_ + " ") != std::string::npos)
      reply = file_reply(request);
    for (std::string_view rest = reply; !rest.empty();) {
      const ssize_t sent = send(client, rest.data(), rest.size(), MSG_NOSIGNAL);
      rest.remove_prefix(sent > 0 ? sent : rest.size());
    }
  }

  std::string file_reply(const std::string& request) {
    std::size_t first = 0;
    std::size_t end = file_.size();
    std::string reply = "HTTP/1.1 200 OK\r\n";
    if (const std::size_t range = request.find("Range: bytes="); range != std::string::npos) {
      end = std::min(end, std::stoul(request.substr(request.find('-', range) + 1)) + 1);
      first = std::min(end, std::stoul(request.substr(request.find('=', range) + 1)));
      reply = "HTTP/1.1 206 Partial Content\r\nContent-Range: bytes " + std::to_string(first) + "-" +
              std::to_string(end - 1) + "/" + std::to_string(file_.size()) + "\r\n";
    }
    reply += "Accept-Ranges: bytes\r\nConnection: close\r\nContent-Length: " + std::to_string(end - first) + "\r\n\r\n";
    if (request.starts_with("GET")) {
      reply.append(reinterpret_cast<const char*>(file_.data()) + first, end - first);
      bytes += end - first;
    }
    return reply;
  }

  std::string path_;
  fixtures::Bytes file_;
  int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  int port_ = 0;
  std::thread thread_;
};

} // namespace host

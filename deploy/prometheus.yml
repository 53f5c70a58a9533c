# Scrapes every node's HTTP port. The file holds a viewer's token from tokens.csv, and nothing else.
global:
  scrape_interval: 5s
  scrape_timeout: 4s

scrape_configs:
  # The dashboard goes by this name.
  - job_name: exchange
    authorization:
      credentials_file: /etc/prometheus/exchange.token
    static_configs:
      - targets: ["127.0.0.1:8081", "127.0.0.1:8082", "127.0.0.1:8083", "127.0.0.1:8084"]

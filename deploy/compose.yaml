# Two gateways, two books nodes and PostgreSQL, with mutual TLS between the nodes. See README.md.
name: exchange

x-node: &node
  image: exchange
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    postgres: { condition: service_healthy }
    venue: { condition: service_completed_successfully }
  environment:
    EXCHANGE_DB: Host=postgres;Database=exchange;Username=exchange;Password=${POSTGRES_PASSWORD:?}
    EXCHANGE_ADMIN_TOKEN: ${EXCHANGE_ADMIN_TOKEN:?}
  volumes: ["config:/config:ro"]
  entrypoint:
    - exchange
    - node
    - --venue=/config/venue
    - --data=/data
    - --bind=0.0.0.0
    - --cluster-port=2551
    - --seed=gateway1:2551
    - --seed=books1:2551
    - --seed=books2:2551
    - --cluster-cert=/config/node.pem
    - --cluster-key=/config/node.key
    - --cluster-ca=/config/ca.pem

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: exchange
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["journal:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=exchange]
      interval: 2s
      retries: 30

  # Makes the cluster's certificates once, and throws the authority's key away. 1654 is the user of the .NET images.
  certificates:
    image: postgres:15
    volumes: ["config:/config"]
    working_dir: /config
    entrypoint: [sh, -ec]
    command:
      - |
        test -f node.pem && exit
        key='-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 3650'
        openssl req $$key -subj /CN=exchange-ca -keyout /tmp/ca.key -out ca.pem
        openssl req $$key -subj /CN=exchange-node -keyout node.key -out node.pem -CA ca.pem -CAkey /tmp/ca.key -addext basicConstraints=CA:FALSE
        chown -R 1654 .

  # Writes starter venue files, unless there are some.
  venue:
    image: exchange
    build: { context: .., dockerfile: deploy/Dockerfile }
    depends_on:
      certificates: { condition: service_completed_successfully }
    volumes: ["config:/config"]
    entrypoint: [sh, -ec, "test -d /config/venue || exchange init --venue /config/venue"]
    command: []

  gateway1:
    <<: *node
    command: [--roles=gateway, --cluster-host=gateway1]
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:9880-9882:9880-9882"]

  gateway2:
    <<: *node
    command: [--roles=gateway, --cluster-host=gateway2]
    ports: ["127.0.0.1:8090:8080", "127.0.0.1:9890-9892:9880-9882"]

  books1:
    <<: *node
    command: [--roles=books, --cluster-host=books1]

  books2:
    <<: *node
    command: [--roles=books, --cluster-host=books2]

volumes:
  journal:
  config:

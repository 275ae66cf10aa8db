# Three replicas behind HAProxy, at http://localhost:8080. For more: docker compose up --scale facewalk=6
services:
  facewalk:
    build: .
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    restart: unless-stopped
    # Compose stops a service before those that it depends on, and the replicas' last answers go through HAProxy.
    depends_on: [haproxy]
    # DRAIN_TIMEOUT_MS, the hard stop of a job that begins then, and its answer.
    stop_grace_period: 150s
    environment:
      DRAIN_TIMEOUT_MS: '30000'
      API_KEYS: ${API_KEYS:-}
      RATE_LIMIT: ${RATE_LIMIT:-}
      CORS_ORIGINS: ${CORS_ORIGINS:-}
      LOG_LEVEL: ${LOG_LEVEL:-}
      # Only HAProxy can reach the replicas, from one of Docker's private networks.
      TRUST_PROXY: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
    deploy:
      replicas: 3
      resources:
        limits:
          cpus: '2'
          memory: 4G

  haproxy:
    image: haproxy:lts-alpine
    restart: unless-stopped
    # This signal lets it finish the answers that it is still sending.
    stop_signal: SIGUSR1
    stop_grace_period: 30s
    volumes:
      - ./deploy/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      # Set API_KEYS before opening this to other machines with LISTEN=0.0.0.0:8080.
      - '${LISTEN:-127.0.0.1:8080}:8080'

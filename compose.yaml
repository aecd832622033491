# docker compose up                                        one container, on port 8050
# docker compose --profile scaled up --scale replica=4     also nginx on port 8080, before four replicas
x-chagas: &chagas
  build: .
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  environment:
    CHAGAS_WORKERS: ${CHAGAS_WORKERS:-}
    CHAGAS_PREFIX: ${CHAGAS_PREFIX:-}
    CHAGAS_PUBLIC_URL: ${CHAGAS_PUBLIC_URL:-}
    CHAGAS_EMBED: ${CHAGAS_EMBED:-}
    CHAGAS_COURSE: /course
  volumes:
    # Without CHAGAS_COURSE, the course is the built-in one.
    - type: bind
      source: ${CHAGAS_COURSE:-./chagas/teaching/builtin}
      target: /course
      read_only: true

services:
  chagas:
    <<: *chagas
    ports: ["${PORT:-8050}:8050"]

  replica:
    <<: *chagas
    profiles: [scaled]
    deploy:
      replicas: 2

  nginx:
    image: docker.io/library/nginx:stable-alpine
    profiles: [scaled]
    restart: unless-stopped
    depends_on:
      replica:
        condition: service_healthy
        restart: true
    ports: ["${NGINX_PORT:-8080}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]

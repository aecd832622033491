ARG BASE=docker.io/library/python:3.11-slim-bookworm

FROM ${BASE} AS common
# "generic" makes Numba compile for any processor of this architecture.
ENV PATH=/opt/chagas/bin:$PATH CHAGAS_CACHE=/opt/chagas/cache NUMBA_CPU_NAME=generic \
    OPENBLAS_NUM_THREADS=1 PYTHONUNBUFFERED=1

FROM common AS build
# Debian's own Python keeps its headers in another package.
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev \
    $(test -x /usr/local/bin/python3 || echo python3-dev)
COPY requirements.txt /source/
RUN python3 -m venv /opt/chagas && pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source \
    && cd / && python -c "from chagas.simulation.engines import compile_all; compile_all()" \
    && chmod -R a+rX /opt/chagas

FROM common
COPY --from=build /opt/chagas /opt/chagas
# /dev/shm is the one place that stays writable on a read-only file system.
ENV PORT=8050 TMPDIR=/dev/shm HOME=/dev/shm
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s CMD ["python", "-c", \
    "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT'])); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]
CMD ["chagas", "serve", "--host", "0.0.0.0"]

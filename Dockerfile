FROM python:3.12-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source && rm -rf /source \
    && useradd --create-home --uid 10001 tarava \
    && install -d -o tarava -g tarava -m 700 /backups /data
USER tarava
WORKDIR /home/tarava
EXPOSE 8000
CMD ["tarava", "serve", "--host", "0.0.0.0"]

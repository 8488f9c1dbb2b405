FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 KSTRIDE_DATA=/var/lib/kstride NUMBA_CACHE_DIR=/home/kstride/compiled

# For names in the few scripts that no font among the Python packages covers.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-noto-core \
    && rm -r /var/lib/apt/lists

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.lock "/source[s3]" \
    && rm -r /source \
    && useradd --create-home kstride \
    && install -d -o kstride -m 700 /var/lib/kstride

USER kstride
WORKDIR /home/kstride
# Kept in the image, since a volume would hide it. Another kind of processor compiles it again.
RUN echo "Compiling the signal code." && python -m analytics.warm_up
EXPOSE 8000
CMD ["gunicorn", "--config", "python:clinic.gunicorn", "--bind", "0.0.0.0:8000"]

# The page and the API. Any pod answers for all networks.
apiVersion: v1
kind: Service
metadata:
  name: backbone
  labels:
    app.kubernetes.io/name: backbone
spec:
  selector:
    app.kubernetes.io/name: backbone
  ports:
    - name: http
      port: 8080
      targetPort: http
---
# One DNS record for each pod, ready or not, so that Prometheus can scrape them all.
apiVersion: v1
kind: Service
metadata:
  name: backbone-pods
  labels:
    app.kubernetes.io/name: backbone
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: backbone
  ports:
    - name: http
      port: 8080
      targetPort: http

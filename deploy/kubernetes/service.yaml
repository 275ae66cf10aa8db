apiVersion: v1
kind: Service
metadata:
  name: facewalk
spec:
  selector:
    app.kubernetes.io/name: facewalk
  ports:
    - name: http
      port: 80
      targetPort: http

# Two gateways and three books nodes. PostgreSQL and three secrets are yours to provide: see README.md.
apiVersion: v1
kind: List
items:
  # Gives each pod its name in the cluster. A node must be reachable before it is ready, or it could never join.
  - apiVersion: v1
    kind: Service
    metadata: { name: exchange-nodes }
    spec:
      clusterIP: None
      publishNotReadyAddresses: true
      selector: { app: exchange }
      ports: [{ name: cluster, port: 2551 }]

  - apiVersion: v1
    kind: Service
    metadata: { name: exchange }
    spec:
      selector: { app: exchange, role: gateway }
      ports:
        - { name: http, port: 8080 }
        - { name: fix, port: 9880 }
        - { name: atp, port: 9881 }
        - { name: replay, port: 9882 }

  - apiVersion: policy/v1
    kind: PodDisruptionBudget
    metadata: { name: exchange }
    spec:
      maxUnavailable: 1
      selector: { matchLabels: { app: exchange } }

  - apiVersion: networking.k8s.io/v1
    kind: NetworkPolicy
    metadata: { name: exchange }
    spec:
      podSelector: { matchLabels: { app: exchange } }
      ingress:
        - from: [{ podSelector: { matchLabels: { app: exchange } } }]
          ports: [{ port: 2551 }]
        - ports: [{ port: 8080 }, { port: 9880, endPort: 9882 }]

  - apiVersion: apps/v1
    kind: StatefulSet
    metadata: { name: exchange-gateway }
    spec:
      replicas: 2
      serviceName: exchange-nodes
      podManagementPolicy: Parallel
      selector: { matchLabels: &gateway { app: exchange, role: gateway } }
      template:
        metadata: { labels: *gateway }
        spec: &pod
          terminationGracePeriodSeconds: 40
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext: { runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654, seccompProfile: { type: RuntimeDefault } }
          # The loss of one machine must leave a majority, and a node of each role.
          topologySpreadConstraints:
            - { maxSkew: 1, minDomains: 3, topologyKey: kubernetes.io/hostname, whenUnsatisfiable: DoNotSchedule, labelSelector: &all { matchLabels: { app: exchange } } }
          affinity:
            podAntiAffinity:
              requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: kubernetes.io/hostname, labelSelector: *all, matchLabelKeys: [role] }]
          volumes:
            - { name: data, emptyDir: {} }
            - { name: venue, secret: { secretName: exchange-venue } }
            - { name: tls, secret: { secretName: exchange-cluster-tls } }
          containers:
            - name: node
              image: exchange:0.1.0
              args:
                - node
                - --venue=/venue
                - --data=/data
                - --bind=0.0.0.0
                - --roles=$(ROLE)
                - --cluster-host=$(POD).$(DOMAIN)
                - --cluster-port=2551
                - --seed=exchange-gateway-0.$(DOMAIN):2551
                - --seed=exchange-books-0.$(DOMAIN):2551
                - --seed=exchange-books-1.$(DOMAIN):2551
                - --cluster-cert=/tls/node.pem
                - --cluster-key=/tls/node.key
                - --cluster-ca=/tls/ca.pem
              envFrom: [{ secretRef: { name: exchange } }]
              env:
                - { name: POD, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
                - { name: NAMESPACE, valueFrom: { fieldRef: { fieldPath: metadata.namespace } } }
                - { name: ROLE, valueFrom: { fieldRef: { fieldPath: "metadata.labels['role']" } } }
                - { name: DOMAIN, value: exchange-nodes.$(NAMESPACE).svc.cluster.local }
              # There is no liveness probe, since a restart does not mend a database outage, and a node that is cut off exits by itself.
              readinessProbe: { httpGet: { path: /health/ready, port: 8080 }, periodSeconds: 2 }
              # There is no CPU limit, since a throttled node looks like a dead one.
              resources: { requests: { cpu: "2", memory: 2Gi }, limits: { memory: 4Gi } }
              securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
              volumeMounts:
                - { name: data, mountPath: /data }
                - { name: venue, mountPath: /venue, readOnly: true }
                - { name: tls, mountPath: /tls, readOnly: true }

  - apiVersion: apps/v1
    kind: StatefulSet
    metadata: { name: exchange-books }
    spec:
      replicas: 3
      serviceName: exchange-nodes
      podManagementPolicy: Parallel
      selector: { matchLabels: &books { app: exchange, role: books } }
      template:
        metadata: { labels: *books }
        spec: *pod
